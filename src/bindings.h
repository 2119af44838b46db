// Conversions shared by the bindings.
#ifndef NTFNET_BINDINGS_H
#define NTFNET_BINDINGS_H

#include <Rcpp.h>

#include <algorithm>
#include <cstddef>
#include <functional>

#include "core/data/tensor.h"
#include "core/tools/matrix.h"
#include "core/tools/parallel.h"
#include "text/pages.h"

namespace ntf {

// A view of an `ntf_tensor`, after checking that no index in it points out of bounds.
Tensor view_tensor(const Rcpp::List& tensor);

// A view of a list of A, B and C, after checking their sizes.
FactorView view_factors(const Rcpp::List& factors, const Tensor& tensor);

// A long vector that is not initialised.
template <int Type>
Rcpp::Vector<Type> vector_to_fill(const std::size_t size) {
  Rcpp::Vector<Type> vector(Rcpp::no_init(static_cast<R_xlen_t>(size)));
  prefer_large_pages(vector.begin(), size * sizeof *vector.begin());
  return vector;
}

// Runs `work` away from R's thread, so that Ctrl-C stops it.
inline void run_interruptibly(int threads, const std::function<void(Team&)>& work) {
  supervise(
      [&](StopFlag& stop) {
        Team team(static_cast<std::size_t>(threads), stop);
        work(team);
      },
      [] { Rcpp::checkUserInterrupt(); });
}

// One field of each row.
template <typename Row, typename Get>
auto column(const std::vector<Row>& rows, const Get& get) {
  std::vector<decltype(get(rows[0]))> values(rows.size());
  std::transform(rows.begin(), rows.end(), values.begin(), get);
  return values;
}

}  // namespace ntf

#endif
