// A fitted model in the form that callers see.
#ifndef NTFNET_CORE_SOLUTION_H
#define NTFNET_CORE_SOLUTION_H

#include <cstddef>
#include <vector>

#include "core/matrix.h"
#include "core/passes.h"

namespace ntf {

// Column-major matrices that the caller owns, in the units of the data and with a row of C for
// every slice. `b` is null in an undirected model.
struct FactorView {
  std::size_t rank = 0;
  const double* a = nullptr;
  const double* b = nullptr;
  const double* c = nullptr;
};

Factors<double> import_factors(const Context& context, const FactorView& view);

// Gives A and B columns of unit length, so that C carries the weights, and returns the weights.
// A component too small to matter becomes zero throughout.
std::vector<double> normalise(const Context& context, Factors<double>& factors);

// 100 (1 - |G - I|^2 / rank), where G is the tensor multiplied in each mode by the pseudo-inverse
// of that mode's factor, as scaled in `factors`. Unobserved cells take the model's values.
double core_consistency(const Context& context, const Factors<double>& factors);

}  // namespace ntf

#endif
