#include "core/counts/presence.h"

#include <utility>

namespace ntf::negbin {

Runs joint_runs(const Runs& one, const Runs& other) {
  Runs joint;
  each_joint_run(one, other, [&](const Run& run) { joint.push_back(run); });
  return joint;
}

Presence Presence::observed(const Network& network) {
  Presence presence(network);
  const std::vector<Absence>& absences = network.tensor.unobserved.absences;
  if (absences.empty()) return presence;
  const std::vector<std::size_t>& kept = network.tensor_slice;
  const auto renumber = [&](std::size_t k) {
    return static_cast<int>(std::lower_bound(kept.begin(), kept.end(), k) - kept.begin());
  };
  for (const int role : network.role) {
    const std::size_t node = role % network.tensor.nodes;
    auto absence = std::partition_point(absences.begin(), absences.end(),
                                        [&](const Absence& each) { return each.node < node; });
    Runs& runs = presence.runs_.emplace_back();
    int begin = 0;
    for (; absence != absences.end() && absence->node == node; ++absence) {
      runs.push_back({begin, renumber(absence->begin), 1});
      begin = renumber(absence->end);
    }
    runs.push_back({begin, static_cast<int>(kept.size()), 1});
  }
  return presence;
}

Presence Presence::degrees(const Network& network, const std::vector<double>& weight, Team& team) {
  Presence presence(network);
  presence.runs_.resize(network.vertices());
  struct Scratch {
    std::vector<float> level;
    std::vector<int> active;
  };
  std::vector<Apart<Scratch>> scratch(network.parts());
  network.each_vertex(team, [&](const std::size_t part, const int v) {
    std::vector<float>& level = scratch[part].value.level;
    std::vector<int>& active = scratch[part].value.active;
    level.resize(network.slices(), 0);
    active.resize(network.slices() + 1);
    std::size_t size = 0;
    const Network::Edges edges = network.edges(v);
    for (const Network::Edge& edge : edges) {
      network.prefetch(edges, edge, weight.data());
      const double each = edge.single() ? 1 : weight[edge.pair];
      network.each_link(edge, [&](const int k, const double count) {
        active[size] = k;
        size += static_cast<std::size_t>(level[k] == 0);
        level[k] += static_cast<float>(std::max(1.0, each * count));
      });
    }
    Runs& runs = presence.runs_[v];
    runs.reserve(size);
    const auto take = [&](const int k) {
      if (level[k] > 0) runs.push_back({k, k + 1, std::exchange(level[k], 0)});
    };
    // Sorting takes longer than looking at every slice, unless few are active.
    if (size > level.size() / 16) {
      for (int k = 0; k < static_cast<int>(level.size()); ++k) take(k);
    } else {
      const auto end = active.begin() + static_cast<std::ptrdiff_t>(size);
      std::sort(active.begin(), end);
      std::for_each(active.begin(), end, take);
    }
  });
  return presence;
}

}  // namespace ntf::negbin
