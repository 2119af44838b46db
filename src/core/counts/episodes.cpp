#include "core/counts/episodes.h"

#include <algorithm>

#include "core/counts/special.h"

namespace ntf::negbin {
namespace {

double shape_of(const Model& model, const int v, const Network::Edge& edge) {
  double rate = model.communities[kBackground].rate * model.overlap(kBackground, v, edge);
  for (const Membership& each : model.memberships[v]) {
    const int r = each.community;
    const double affinities = each.affinity * model.affinity(edge.vertex, r);
    if (affinities > 0) rate += affinities * model.communities[r].rate * model.overlap(r, v, edge);
  }
  return model.activity[v] * model.activity[edge.vertex] * rate;
}

}  // namespace

Episodes::Episodes(const Model& model) : of_pair(model.record->network.total.size(), 1) {
  const Network& network = model.record->network;
  double all = 0;
  double observed = 0;
  network.each_pair([&](int v, const Network::Edge& edge) {
    const double total = network.total[edge.pair];
    double& episodes = of_pair[edge.pair];
    double squares = 1;
    if (total > 1) {
      episodes = Rising(shape_of(model, v, edge), total).slope;
      squares = 0;
      for (int link = network.first_link(edge.pair); link < network.end_link(edge.pair); ++link) {
        squares += network.count_at(link) * network.count_at(link);
      }
    }
    all += episodes;
    observed += std::min(episodes, total * total / squares);
  });
  observed_share = observed / all;
}

}  // namespace ntf::negbin
