#include "core/counts/presence.h"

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

Presence Presence::degrees(const Network& network, const std::vector<double>& weight) {
  Presence presence(network);
  std::vector<float> level(network.slices(), 0);
  std::vector<int> active;
  for (int v = 0; v < network.vertices(); ++v) {
    for (const Network::Edge& edge : network.edges(v)) {
      for (int link = network.first_link(edge.pair); link < network.end_link(edge.pair); ++link) {
        const int k = network.slice[link];
        if (level[k] == 0) active.push_back(k);
        level[k] += static_cast<float>(std::max(1.0, weight[edge.pair] * network.count_at(link)));
      }
    }
    std::sort(active.begin(), active.end());
    Runs& runs = presence.runs_.emplace_back();
    runs.reserve(active.size());
    for (const int k : active) {
      runs.push_back({k, k + 1, level[k]});
      level[k] = 0;
    }
    active.clear();
  }
  return presence;
}

}  // namespace ntf::negbin
