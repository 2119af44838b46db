// The search for the communities that give the shortest description.
#ifndef NTFNET_CORE_SEARCH_SEARCH_H
#define NTFNET_CORE_SEARCH_SEARCH_H

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "core/search/descent.h"

namespace ntf::negbin {

// What a search may change: nothing but the parameters, also the vertices' memberships, also the
// communities while none overlap, or everything.
enum class Freedom : std::uint8_t { kNone, kVertices, kPartition, kCommunities };

struct Request {
  std::vector<Proposal>
      start;  // If it is empty and communities may change, the search finds its own.
  Freedom freedom = Freedom::kCommunities;
  std::uint32_t seed = 0;
  std::size_t rank = 0;  // The number of communities to end with, or 0 for the best.
  std::size_t max_iterations = kMostIterations;            // Of one run of EM.
  double goal = -std::numeric_limits<double>::infinity();  // A description length to stop at.
};

struct Outcome {
  Model model;
  std::size_t iterations = 0;
  bool converged = true;
};

// `baseline` is the fitted model with no communities. Searches of odd `number` start from the
// groups of all time, and the others from those of shorter periods.
Outcome search(const Model& baseline, const Request& request, std::size_t number, Team& team,
               Watch& watch);

}  // namespace ntf::negbin

#endif
