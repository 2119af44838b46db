// How far each vertex is there to be met in each slice.
#ifndef NTFNET_CORE_COUNTS_PRESENCE_H
#define NTFNET_CORE_COUNTS_PRESENCE_H

#include <algorithm>
#include <cstddef>
#include <vector>

#include "core/counts/network.h"

namespace ntf::negbin {

class Presence {
 public:
  // The level in the slices [begin, end). It is 0 outside a vertex's runs.
  struct Run {
    int begin;
    int end;
    float level;
  };

  // 1 where the vertex was observed.
  static Presence observed(const Network& network);
  // The vertex's links in the slice, each counted once, or by its weighted count if that is more.
  static Presence degrees(const Network& network, const std::vector<double>& weight);

  // Whether every level is 1. There are then no runs.
  bool uniform() const { return start_.empty(); }

  template <typename Visit>
  void each_run(const int v, const Visit& visit) const {
    for (std::size_t at = start_[v]; at < start_[v + 1]; ++at) visit(runs_[at]);
  }

  // The runs of the product of two vertices' levels.
  template <typename Visit>
  void each_joint_run(const int v, const int w, const Visit& visit) const {
    std::size_t a = start_[v];
    std::size_t b = start_[w];
    while (a < start_[v + 1] && b < start_[w + 1]) {
      const Run& x = runs_[a];
      const Run& y = runs_[b];
      const int begin = std::max(x.begin, y.begin);
      const int end = std::min(x.end, y.end);
      if (begin < end) visit(Run{begin, end, x.level * y.level});
      a += static_cast<std::size_t>(x.end == end);
      b += static_cast<std::size_t>(y.end == end);
    }
  }

 private:
  std::vector<std::size_t> start_;
  std::vector<Run> runs_;
};

}  // namespace ntf::negbin

#endif
