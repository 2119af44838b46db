// What the description length takes as given.
#ifndef NTFNET_CORE_COUNTS_RECORD_H
#define NTFNET_CORE_COUNTS_RECORD_H

#include <memory>
#include <vector>

#include "core/counts/network.h"
#include "core/counts/presence.h"

namespace ntf::negbin {

struct Record {
  const Network& network;
  Presence presence;
  // By slice: the common time profile, which sums to 1.
  std::vector<double> common;
  // By pair that recurs: the weight of each of its counts as evidence on timing. That of a single
  // pair is 1. Records that weigh alike share them.
  std::shared_ptr<const std::vector<double>> weight;
  // By pair that recurs, unless presence is uniform: the two vertices' joint presence, averaged
  // under the common profile.
  std::vector<double> overlap;
  // By vertex: its weighted links.
  std::vector<double> volume;
  // By vertex: its activity in the model with no communities, and empty while that is being fitted.
  // Its activity in any other has an exponential prior with this mean. Otherwise the background
  // could stand in for a community, by giving its members a high activity.
  std::vector<double> usual_activity;
  // By slice: the weighted links.
  std::vector<double> links{};
  // The log-likelihood of the links' slices under the common profile, which no model changes.
  double common_log_likelihood = 0;
  double weighted_links = 0;

  double weight_of(int pair) const { return (*weight)[pair]; }
  double weight_of(const Network::Edge& edge) const {
    return edge.single() ? 1 : weight_of(edge.pair);
  }
  // A pair's weighted links.
  double weighted(const Network::Edge& edge) const {
    return edge.single() ? 1 : weight_of(edge.pair) * network.total(edge.pair);
  }
  // Adds them to `counts` by slice.
  void add_links(const Network::Edge& edge, std::vector<double>& counts) const {
    const double each = weight_of(edge);
    network.each_link(edge, [&](const int k, const double count) { counts[k] += each * count; });
  }
};

}  // namespace ntf::negbin

#endif
