// The search for the communities that give the shortest description.
#ifndef NTFNET_CORE_SEARCH_SEARCH_H
#define NTFNET_CORE_SEARCH_SEARCH_H

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "core/search/descent.h"

namespace ntf::negbin {

using Cover = std::vector<Vertices>;  // The members of each community.

struct Request {
  enum class Freedom : std::uint8_t { kNone, kVertices, kCommunities };

  Cover start;  // If it is empty, the search starts from a partition of its own.
  Freedom freedom = Freedom::kCommunities;
  std::size_t rank = 0;  // The number of communities to end with, or 0 for the best.
  double goal = -std::numeric_limits<double>::infinity();  // A description length to stop at.
};

struct Outcome {
  Model model;
  std::size_t iterations = 0;
  bool converged = true;
};

// `baseline` is the fitted model with no communities.
Outcome search(const Model& baseline, const Request& request, Random random, Team& team,
               Watch& watch);

}  // namespace ntf::negbin

#endif
