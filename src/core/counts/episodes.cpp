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

Episodes::Episodes(const Model& model, Team& team) : of_pair(model.record->network.recurring()) {
  const Network& network = model.record->network;
  struct Sums {
    double all = 0;
    double observed = 0;
  };
  std::vector<Apart<Sums>> sums(network.parts());
  network.each_vertex(team, [&](const std::size_t part, const int v) {
    for (const Network::Edge& edge : network.later_edges(v)) {
      if (edge.single()) continue;
      const double total = network.total(edge.pair);
      const double episodes = of_pair[edge.pair] = Rising(shape_of(model, v, edge), total).slope;
      double squares = 0;
      network.each_link(edge, [&](int /*slice*/, const double count) { squares += count * count; });
      sums[part].value.all += episodes;
      sums[part].value.observed += std::min(episodes, total * total / squares);
    }
  });
  auto all = static_cast<double>(network.tensor.pairs() - network.recurring());
  double observed = all;
  for (const Apart<Sums>& each : sums) {
    all += each.value.all;
    observed += each.value.observed;
  }
  observed_share = observed / all;
}

Episodes Episodes::of(const Model& model) {
  StopFlag never;
  Team alone(1, never);
  return {model, alone};
}

}  // namespace ntf::negbin
