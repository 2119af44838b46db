// What the description length takes as given.
#ifndef NTFNET_CORE_COUNTS_RECORD_H
#define NTFNET_CORE_COUNTS_RECORD_H

#include <vector>

#include "core/counts/network.h"
#include "core/counts/presence.h"

namespace ntf::negbin {

struct Record {
  const Network& network;
  Presence presence;
  // By slice: the common time profile, which sums to 1.
  std::vector<double> common;
  // By pair: the weight of each of its counts as evidence on timing. Without these the times of
  // links are not described, and every community keeps the common profile.
  std::vector<double> weight;
  // By pair that recurs, unless presence is uniform: the two vertices' joint presence, averaged
  // under the common profile.
  std::vector<double> overlap;
  // By vertex: its weighted links.
  std::vector<double> volume;
  // The log-likelihood of the links' slices under the common profile, which no model changes.
  double common_log_likelihood = 0;

  bool timed() const { return !weight.empty(); }
  double weight_of(int pair) const { return timed() ? weight[pair] : 1 / network.total[pair]; }
};

}  // namespace ntf::negbin

#endif
