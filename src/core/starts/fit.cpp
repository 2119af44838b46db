#include "core/starts/fit.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/losses/poisson_update.h"
#include "core/losses/squares_masked.h"
#include "core/solving/search.h"
#include "core/tools/random.h"

namespace ntf {
namespace {

// For each component, the scale of the factors that a fit reports over that of the solver's.
arma::vec reported_scale(const Context& context, const Model& model, const Factors<double>& at) {
  if (!model.poisson || model.smooth == 0) return arma::ones(at.rank);
  return PoissonUpdate<double>(context, model).shortfall(at);
}

template <typename T>
Factors<T> first_guess(const Context& context, const Settings& settings, std::size_t rank,
                       Random& random) {
  const Passes<T> passes(context);
  if (settings.init == Init::kGiven) {
    Factors<double> given = import_factors(context, settings.given);
    Passes<double>(context).rescale(given.c, 1 / reported_scale(context, settings.model, given));
    return passes.convert(given, rank);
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

  constexpr double kDownToRounding = 1e-12;
  const double tolerance = std::max(settings.tolerance, kDownToRounding);
  const auto loss = make_loss<float>(context, settings.model);
  const std::size_t half = settings.max_iterations / 2;
  Factors<float> factors;
  if (searching) {
    factors = search(context, *loss, start.rank, random, descent, half);
  } else {
    factors = first_guess<float>(context, settings, start.rank, random);
  }
  constexpr std::size_t kFinishingShare = 10;
  const std::size_t finishing = std::max<std::size_t>(1, settings.max_iterations / kFinishingShare);
  descent.run(*loss, factors, tolerance, settings.max_iterations - finishing);
  return Passes<double>(context).convert(factors, factors.rank);
}

// Whether no column has changed by more than a quarter of its largest entry.
bool stayed_near(const Factors<double>& before, const Factors<double>& after) {
  const auto near = [&](const Matrix<double>& x, const Matrix<double>& y) {
    arma::vec largest(before.rank, arma::fill::zeros);
    arma::vec change(before.rank, arma::fill::zeros);
    for (std::size_t i = 0; i < x.rows(); ++i) {
      for (std::size_t r = 0; r < before.rank; ++r) {
        largest[r] = std::max(largest[r], x(i, r));
        change[r] = std::max(change[r], std::abs(x(i, r) - y(i, r)));
      }
    }
    return arma::all(change <= largest / 4);
  };
  return near(before.a, after.a) && near(before.b, after.b) && near(before.c, after.c);
}

// Takes normalised factors from the optimum with a leak to the one without, unless weights run
// away. A short probe comes first, since a runaway never converges.
void close_leak(const Context& context, const Settings& settings, Descent& descent, Fit& fit) {
  constexpr std::size_t kProbe = 25;
  const auto loss = make_loss<double>(context, settings.model);
  Factors<double> exact = fit.factors.copy();
  std::vector<double> weights;
  Outcome outcome;
  for (const std::size_t limit : {descent.iterations() + kProbe, settings.max_iterations}) {
    if (outcome.converged) break;
    outcome =
        descent.run(*loss, exact, settings.tolerance, std::min(limit, settings.max_iterations));
    weights = normalise(context, exact);
    fit.diagnostics.restrained = !stayed_near(fit.factors, exact);
    if (fit.diagnostics.restrained) return;
  }
  fit.factors = std::move(exact);
  fit.diagnostics.weights = std::move(weights);
  fit.diagnostics.converged = outcome.converged;
}

}  // namespace

// A node that was away whenever a component was active can take any weight in it at next to no
// cost, and the least noise sends that weight to infinity. So hidden cells first count as zeros of
// small weight. The loss that ranks the starts is that one's, which all of them have minimised.
Fit fit_start(const Context& context, const Settings& settings, Start start, Progress& progress) {
  constexpr double kLeak = 0.03;
  const Layout& layout = context.layout;
  Settings first = settings;
  if (context.mask.partial() && settings.tolerance > 0) first.model.leak = kLeak;
  const Model& model = first.model;
  Descent descent(progress);
  Fit fit{approach(context, first, start, descent), {}};
  const auto loss = make_loss<double>(context, model);
  const Outcome outcome = descent.run(*loss, fit.factors, first.tolerance, first.max_iterations);
  Diagnostics& result = fit.diagnostics;
  result.weights = normalise(context, fit.factors);
  result.converged = outcome.converged;
  result.loss = std::max(0.0, outcome.loss) / loss->baseline();
  if (model.leak > 0) close_leak(context, settings, descent, fit);

  const arma::vec scale =
      reported_scale(context, result.restrained ? model : settings.model, fit.factors);
  Passes<double>(context).rescale(fit.factors.c, scale);
  for (std::size_t r = 0; r < scale.n_elem; ++r) result.weights[r] *= scale[r] * layout.unit();
  const bool plain = !model.poisson && model.smooth == 0 && model.leak == 0;
  const double error = plain ? outcome.loss : squared_error(context, fit.factors);
  result.relative_error = std::sqrt(std::max(0.0, error) / layout.sum_of_squares());
  if (settings.check_all) result.core_consistency = core_consistency(context, fit.factors);
  result.iterations = descent.iterations();
  return fit;
}

}  // namespace ntf
