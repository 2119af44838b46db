#include "core/fit.h"

#include <algorithm>
#include <cmath>

#include "core/random.h"
#include "core/search.h"
#include "core/squares_masked.h"

namespace ntf {
namespace {

template <typename T>
Factors<T> first_guess(const Context& context, const Settings& settings, std::size_t rank,
                       Random& random) {
  const Passes<T> passes(context);
  if (settings.init == Init::kGiven) {
    return passes.convert(import_factors(context, settings.given), rank);
  }
  return passes.random(rank, random);
}

// Single precision is twice as fast, and does all the work down to its own rounding.
Factors<double> approach(const Context& context, const Settings& settings, Start start,
                         Descent& descent) {
  Random random(settings.seed, start.rank, start.number);
  const bool pivoting = settings.model.solver == Solver::kPivoting;
  const bool searching = settings.init == Init::kSearch && settings.tolerance > 0;
  if (pivoting && !searching) return first_guess<double>(context, settings, start.rank, random);

  const auto loss = make_loss<float>(context, settings.model);
  Factors<float> factors =
      searching ? search(context, *loss, start.rank, random, descent, settings.max_iterations / 2)
                : first_guess<float>(context, settings, start.rank, random);
  constexpr std::size_t kFinishingShare = 10;
  constexpr double kDownToRounding = 1e-12;
  const std::size_t finishing = std::max<std::size_t>(1, settings.max_iterations / kFinishingShare);
  descent.run(*loss, factors, std::max(settings.tolerance, kDownToRounding),
              settings.max_iterations - finishing);
  return Passes<double>(context).convert(factors, start.rank);
}

}  // namespace

Fit fit_start(const Context& context, const Settings& settings, Start start, Progress& progress) {
  const Layout& layout = context.layout;
  Descent descent(progress);
  Fit fit{approach(context, settings, start, descent), {}};
  const Model& model = settings.model;
  const auto loss = make_loss<double>(context, model);
  const Outcome outcome =
      descent.run(*loss, fit.factors, settings.tolerance, settings.max_iterations);
  Diagnostics& result = fit.diagnostics;
  result.weights = normalise(context, fit.factors);
  for (double& weight : result.weights) weight *= layout.unit();
  result.loss = std::max(0.0, outcome.loss) / loss->baseline();
  const double error =
      model.poisson || model.smooth > 0 ? squared_error(context, fit.factors) : outcome.loss;
  result.relative_error = std::sqrt(std::max(0.0, error) / layout.sum_of_squares());
  result.core_consistency = core_consistency(context, fit.factors);
  result.iterations = descent.iterations();
  result.converged = outcome.converged;
  return fit;
}

}  // namespace ntf
