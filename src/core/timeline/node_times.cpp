#include "core/timeline/node_times.h"

#include <algorithm>

namespace ntf::negbin {

NodeTimes::NodeTimes(const Network& source)
    : network(source), start(source.tensor.nodes + 1, 0), ends(source.tensor.links()) {
  // Until all are numbered, a half-edge's `partner` is the end of its link at which the partner is.
  half_edge.reserve(2 * ends.size());
  std::vector<HalfEdge> own;
  // The later vertices of a vertex come by in the order of its pairs in the tensor.
  std::vector<int> next_pair(network.senders);
  for (int v = 0; v < network.senders; ++v) next_pair[v] = network.first_pair(v);
  for (int i = 0; i < nodes(); ++i) {
    own.clear();
    each_vertex(i, [&](int v) {
      int own_pair = network.first_pair(v);
      for (const Network::Edge& edge : network.edges(v)) {
        const int pair = edge.vertex > v ? own_pair++ : next_pair[edge.vertex]++;
        const int* const links = network.tensor.pair_start + pair;
        for (int link = links[0]; link < links[1]; ++link) {
          own.push_back({edge.vertex > v ? 1 : 0, link, network.side(v) == 1});
        }
      }
    });
    std::stable_sort(own.begin(), own.end(), [&](const HalfEdge& a, const HalfEdge& b) {
      return network.tensor.slice[a.link] < network.tensor.slice[b.link];
    });
    for (const HalfEdge& each : own) {
      const int k = network.slice_at(each.link);
      if (node.empty() || node.back() != i || slice.back() != k) {
        node.push_back(i);
        slice.push_back(k);
        half_edge_start.push_back(half_edge.size());
      }
      ends[each.link][1 - each.partner] = static_cast<int>(node.size()) - 1;
      half_edge.push_back(each);
    }
    start[i + 1] = static_cast<int>(node.size());
    if (!own.empty()) linked.push_back(i);
  }
  half_edge_start.push_back(half_edge.size());
  for (HalfEdge& each : half_edge) each.partner = ends[each.link][each.partner];
}

}  // namespace ntf::negbin
