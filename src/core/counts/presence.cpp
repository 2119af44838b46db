#include "core/counts/presence.h"

namespace ntf::negbin {

Presence Presence::observed(const Network& network) {
  Presence presence;
  const std::vector<Absence>& absences = network.tensor.unobserved.absences;
  if (absences.empty()) return presence;
  const std::vector<std::size_t>& kept = network.tensor_slice;
  const auto renumber = [&](std::size_t k) {
    return static_cast<int>(std::lower_bound(kept.begin(), kept.end(), k) - kept.begin());
  };
  presence.start_.push_back(0);
  for (const int role : network.role) {
    const std::size_t node = role % network.tensor.nodes;
    auto absence = std::partition_point(absences.begin(), absences.end(),
                                        [&](const Absence& each) { return each.node < node; });
    int begin = 0;
    for (; absence != absences.end() && absence->node == node; ++absence) {
      presence.runs_.push_back({begin, renumber(absence->begin), 1});
      begin = renumber(absence->end);
    }
    presence.runs_.push_back({begin, static_cast<int>(kept.size()), 1});
    presence.start_.push_back(presence.runs_.size());
  }
  return presence;
}

Presence Presence::degrees(const Network& network, const std::vector<double>& weight) {
  Presence presence;
  presence.start_.push_back(0);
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
    for (const int k : active) {
      presence.runs_.push_back({k, k + 1, level[k]});
      level[k] = 0;
    }
    active.clear();
    presence.start_.push_back(presence.runs_.size());
  }
  return presence;
}

}  // namespace ntf::negbin
