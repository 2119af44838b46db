// How many independent episodes a model sees in each pair's links.
#ifndef NTFNET_CORE_COUNTS_EPISODES_H
#define NTFNET_CORE_COUNTS_EPISODES_H

#include <vector>

#include "core/counts/model.h"

namespace ntf::negbin {

struct Episodes {
  Episodes(const Model& model, Team& team);
  // On this thread alone.
  static Episodes of(const Model& model);

  // For each of its counts.
  double share(const Network& network, const Network::Edge& edge) const {
    return edge.single() ? 1 : of_pair[edge.pair] / network.total(edge.pair);
  }

  std::vector<double> of_pair;  // By pair that recurs. A single pair has one.
  // However heavy, a link is one observation of a time. This is the share of the episodes that are
  // within their pair's effective number of links (Kish 1965).
  double observed_share = 1;
};

}  // namespace ntf::negbin

#endif
