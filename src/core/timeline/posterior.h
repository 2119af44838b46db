// How sure each node's first community is, by Gibbs sampling of the paths.
#ifndef NTFNET_CORE_TIMELINE_POSTERIOR_H
#define NTFNET_CORE_TIMELINE_POSTERIOR_H

#include <cstdint>
#include <vector>

#include "core/search/descent.h"
#include "core/timeline/timed_model.h"

namespace ntf::negbin {

struct Stay {
  Run run;
  int community;
  double probability;
};

class Posterior {
 public:
  // The communities, the second memberships and the absences are held.
  Posterior(const TimedModel& timed, std::uint32_t seed, Team& team, Watch& watch);

  // The node's likeliest community in each slice. Of equals, it stays where it is.
  Path modes(int node) const;
  // The spells of a path, cut wherever their probability changes markedly.
  std::vector<Stay> stays(int node, const Path& path) const;
  double mobility() const { return mobility_; }

 private:
  // Calls visit(run, counts) with the draws in each community, for each run in which none changes.
  template <typename Visit>
  void each_run(int node, const Visit& visit) const;

  int slices_;
  std::vector<std::vector<Path>> draws_;  // By draw and node.
  double mobility_ = 0;
};

}  // namespace ntf::negbin

#endif
