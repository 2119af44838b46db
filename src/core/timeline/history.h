// One node's communities and presence through time. Its two roles, if it has two, share them.
#ifndef NTFNET_CORE_TIMELINE_HISTORY_H
#define NTFNET_CORE_TIMELINE_HISTORY_H

#include <algorithm>
#include <cstddef>
#include <vector>

#include "core/counts/model.h"

namespace ntf::negbin {

// A node in no community is in the background alone.
constexpr int kUnassigned = kBackground;

struct Spell {
  bool operator==(const Spell& other) const {
    return begin == other.begin && community == other.community;
  }

  int begin;  // It lasts until the next begins.
  int community;
};

using Path = std::vector<Spell>;  // From slice 0 on, with no two neighbours alike.

inline int community_at(const Path& path, const int slice) {
  const auto begun = [&](const Spell& each) { return each.begin <= slice; };
  return (std::partition_point(path.begin(), path.end(), begun) - 1)->community;
}

inline void extend(Path& path, const int begin, const int community) {
  if (path.empty() || path.back().community != community) path.push_back({begin, community});
}

// Calls visit(run, community) for the part of each spell that lies in `window`.
template <typename Visit>
void each_spell(const Path& path, const Run& window, const Visit& visit) {
  for (std::size_t i = 0; i < path.size(); ++i) {
    const int begin = std::max(path[i].begin, window.begin);
    const int end = i + 1 < path.size() ? std::min(path[i + 1].begin, window.end) : window.end;
    if (begin < end) visit(Run{begin, end}, path[i].community);
  }
}

// The path with `to` in place of `from` during `window`, which lies within `slices`.
Path relabel(const Path& path, const Run& window, int from, int to, int slices);
// The path in which the spells of a community go to the one before, or else to the one after.
Path skip(const Path& path, int community);
// The path with no change outside `window`.
Path confine(const Path& path, const Run& window);

struct History {
  bool has_second(const int r) const {
    return std::find(seconds.begin(), seconds.end(), r) != seconds.end();
  }
  bool has_first(const int r) const {
    const auto is_it = [&](const Spell& each) { return each.community == r; };
    return std::any_of(first.begin(), first.end(), is_it);
  }

  Path first{{0, kUnassigned}};  // Its first community, which goes on through absences.
  std::vector<int> seconds;      // Its other communities, which do not change. They need a first.
  Runs present;
};

}  // namespace ntf::negbin

#endif
