// Conversions shared by the bindings.
#ifndef NTFNET_BINDINGS_H
#define NTFNET_BINDINGS_H

#include <Rcpp.h>

#include <cstddef>
#include <functional>

#include "core/parallel.h"
#include "core/tensor.h"

namespace ntf {

// A view of an `ntf_tensor`, after checking that no index in it points out of bounds.
Tensor view_tensor(const Rcpp::List& tensor);

// Runs `work` away from R's thread, so that Ctrl-C stops it.
inline void run_interruptibly(int threads, const std::function<void(Team&)>& work) {
  supervise(
      [&](StopFlag& stop) {
        Team team(static_cast<std::size_t>(threads), stop);
        work(team);
      },
      [] { Rcpp::checkUserInterrupt(); });
}

}  // namespace ntf

#endif
