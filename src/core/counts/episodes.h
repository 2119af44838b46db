// How many independent episodes a model sees in each pair's links.
#ifndef NTFNET_CORE_COUNTS_EPISODES_H
#define NTFNET_CORE_COUNTS_EPISODES_H

#include <vector>

#include "core/counts/model.h"

namespace ntf::negbin {

struct Episodes {
  explicit Episodes(const Model& model);

  std::vector<double> of_pair;
  // However heavy, a link is one observation of a time. This is the share of the episodes that are
  // within their pair's effective number of links (Kish 1965).
  double observed_share = 1;
};

}  // namespace ntf::negbin

#endif
