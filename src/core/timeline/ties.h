// How much of a pair's links counts in a timeline.
#ifndef NTFNET_CORE_TIMELINE_TIES_H
#define NTFNET_CORE_TIMELINE_TIES_H

#include <vector>

#include "core/data/tensor.h"
#include "core/tools/parallel.h"

namespace ntf {

// By pair: up to 1, for a pair that recurs no more than most do. Two friends who meet all day are
// one fact about the groups, and not hundreds.
std::vector<double> pair_shares(const Tensor& tensor, const StopFlag& stop);

}  // namespace ntf

#endif
