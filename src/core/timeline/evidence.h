// What each link says of its nodes' communities, under a fitted timeline.
//
// A pair's links together count as the episodes that the timeline, with its groups, expects of it.
// So ties that recur inside a group count almost in full, and one that recurs alone counts little.
// With these weights the log-likelihood is Poisson in form, and a sum over slices.
#ifndef NTFNET_CORE_TIMELINE_EVIDENCE_H
#define NTFNET_CORE_TIMELINE_EVIDENCE_H

#include <array>
#include <vector>

#include "core/timeline/timed_model.h"

namespace ntf::negbin {

class Evidence {
 public:
  explicit Evidence(const TimedModel& timed);

  double weight(const int link) const { return weight_[link]; }
  // What an expected episode weighs. It is below 1 where heavy links hold many episodes each.
  double episode_weight() const { return episode_weight_; }
  double intensity(const int r, const int slice) const { return intensity_[r][slice]; }
  // The affinity that a node has on this side, or would start with.
  double affinity(int node, int side, int r) const;
  int first(const int node_time) const { return places_[node_time].first; }

  // Calls visit(r, affinity) for each community of the node-time.
  template <typename Visit>
  void each_community(const int node_time, const int side, const Visit& visit) const {
    const Place& place = places_[node_time];
    if (place.first != kUnassigned) visit(place.first, place.affinity[side]);
    if (!place.has_seconds) return;
    const int node = timed_.times->node[node_time];
    for (const int r : seconds_[node]) visit(r, affinity(node, side, r));
  }

  // Calls visit(vertex, other vertex, link) for the links that no second membership accounts for.
  // Those of a pair come together.
  template <typename Visit>
  void each_link(const Visit& visit) const {
    const Network& network = timed_.times->network;
    network.each_pair([&](int v, const Network::Edge& edge, const Network::Links& links) {
      for (int link = links.begin; link < links.end; ++link) {
        if (!is_secondary(link)) visit(v, edge.vertex, link);
      }
    });
  }

  // Follows a timeline that was reweighed. The links keep their weights.
  void refresh();
  // Lets the node's partners see its history as it is now.
  void update(int node);

 private:
  struct Place {
    int first;
    std::array<float, 2> affinity;
    bool has_seconds;
  };

  void weigh_links();
  bool is_secondary(int link) const;

  const TimedModel& timed_;
  std::vector<float> weight_;
  double episode_weight_ = 1;
  std::vector<std::vector<double>> intensity_;
  std::vector<Place> places_;              // By node-time.
  std::vector<std::vector<int>> seconds_;  // By node.
};

}  // namespace ntf::negbin

#endif
