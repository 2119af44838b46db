// One start, from its first guess to its diagnostics.
#ifndef NTFNET_CORE_STARTS_FIT_H
#define NTFNET_CORE_STARTS_FIT_H

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/losses/loss.h"
#include "core/solving/descent.h"
#include "core/solving/solution.h"

namespace ntf {

enum class Init { kSearch, kRandom, kGiven };

struct Settings {
  Model model;
  Init init = Init::kSearch;
  FactorView given;
  std::uint64_t seed = 0;
  std::size_t max_iterations = 0;
  double tolerance = 0;
  // Core consistency costs rank^4. Unless this is set, only the best start at a rank has it.
  bool check_all = true;
};

struct Start {
  std::size_t rank = 0;
  std::size_t number = 0;
};

// In the units of the data.
struct Diagnostics {
  double loss = 0;
  double relative_error = 0;
  double core_consistency = NAN;
  std::vector<double> weights;
  std::size_t iterations = 0;
  bool converged = false;
  bool restrained = false;  // The observed cells alone did not determine the factors.
};

struct Fit {
  Factors<double> factors;  // Normalised, and in the layout's units and slices.
  Diagnostics diagnostics;
};

Fit fit_start(const Context& context, const Settings& settings, Start start, Progress& progress);

}  // namespace ntf

#endif
