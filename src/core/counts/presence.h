// How far each vertex is there to be met in each slice.
#ifndef NTFNET_CORE_COUNTS_PRESENCE_H
#define NTFNET_CORE_COUNTS_PRESENCE_H

#include <algorithm>
#include <cstddef>
#include <vector>

#include "core/counts/network.h"

namespace ntf::negbin {

// A level in the slices [begin, end).
struct Run {
  int begin;
  int end;
  float level = 1;
};

using Runs = std::vector<Run>;  // In order. The level is 0 outside them.

inline bool covers(const Runs& runs, const int slice) {
  const auto run = std::partition_point(runs.begin(), runs.end(),
                                        [&](const Run& each) { return each.end <= slice; });
  return run != runs.end() && run->begin <= slice;
}

// The runs of the product of two levels.
template <typename Visit>
void each_joint_run(const Runs& one, const Runs& other, const Visit& visit) {
  std::size_t a = 0;
  std::size_t b = 0;
  while (a < one.size() && b < other.size()) {
    const Run& x = one[a];
    const Run& y = other[b];
    const int begin = std::max(x.begin, y.begin);
    const int end = std::min(x.end, y.end);
    if (begin < end) visit(Run{begin, end, x.level * y.level});
    a += static_cast<std::size_t>(x.end == end);
    b += static_cast<std::size_t>(y.end == end);
  }
}

Runs joint_runs(const Runs& one, const Runs& other);

class Presence {
 public:
  // 1 where the vertex was observed.
  static Presence observed(const Network& network);
  // The vertex's links in the slice, each counted once, or by its weighted count if that is more.
  // `weight` is by pair that recurs.
  static Presence degrees(const Network& network, const std::vector<double>& weight, Team& team);

  // Whether every level is 1.
  bool uniform() const { return runs_.empty(); }
  // `v` may be kNone.
  const Runs& of(const int v) const { return uniform() || v == kNone ? always_ : runs_[v]; }

 private:
  explicit Presence(const Network& network) : always_{{0, static_cast<int>(network.slices())}} {}

  Runs always_;
  std::vector<Runs> runs_;
};

}  // namespace ntf::negbin

#endif
