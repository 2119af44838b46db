#include "core/search/subgraph.h"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <utility>

namespace ntf::negbin {
namespace {

// A link that is almost wholly another community's says nothing of this one.
constexpr double kLeastShare = 0.1;

// Fibonacci hashing spreads the sample evenly over any run of pairs.
bool is_sampled(const int pair, const int every) {
  const std::uint32_t hash = static_cast<std::uint32_t>(pair) * 2654435769U;
  return (std::uint64_t{hash} * every >> 32U) == 0;
}

template <typename Visit>
void each_pair(const SharedLinks& links, const Visit& visit) {
  for (std::size_t at = 0; at < links.size();) {
    SharedLink pair = links[at];
    while (++at < links.size() && links[at].to == pair.to && links[at].from == pair.from) {
      pair.weight += links[at].weight;
    }
    visit(pair);
  }
}

}  // namespace

SharedLinks shared_links(const Model& model, const int source, const Vertices& among,
                         const int every) {
  const Network& network = model.record->network;
  const Community& own = model.communities[source];
  SharedLinks links;
  std::vector<std::pair<const Community*, double>> shared;  // Each with its rate for the pair.
  std::vector<bool> inside(model.activity.size(), false);
  for (const int v : among) inside[v] = true;
  if (model.rank() == 0) links.reserve(network.slice.size() / every);
  for (const int v : among) {
    for (const Network::Edge& edge : network.later_edges(v)) {
      if (!is_sampled(edge.pair, every) || !inside[edge.vertex]) continue;
      const auto rate_in = [&](int r) {
        return model.communities[r].rate * model.affinity(v, r) * model.affinity(edge.vertex, r);
      };
      shared.assign(1, {&model.communities[kBackground], model.communities[kBackground].rate});
      for (const Membership& each : model.memberships[v]) {
        const double rate = rate_in(each.community);
        if (rate > 0) shared.emplace_back(&model.communities[each.community], rate);
      }
      const double own_rate = rate_in(source);
      const double weight = model.record->weight_of(edge.pair);
      for (int link = network.first_link(edge.pair); link < network.end_link(edge.pair); ++link) {
        const int k = network.slice[link];
        double sum = 0;
        for (const auto& [each, rate] : shared) sum += rate * each->ratio_at(k);
        const double share = own_rate * own.ratio_at(k) / sum;
        if (share < kLeastShare) continue;
        links.push_back(
            {v, edge.vertex, k, static_cast<float>(share * weight * network.count_at(link))});
      }
    }
  }
  return links;
}

std::vector<SharedLinks> cut_in_time(const SharedLinks& links, const std::size_t slices,
                                     const std::size_t periods) {
  std::vector<double> weight(slices, 0);
  for (const SharedLink& link : links) weight[link.slice] += link.weight;
  const double length =
      std::accumulate(weight.begin(), weight.end(), 0.0) / static_cast<double>(periods);
  std::vector<std::size_t> period(slices);
  double before = 0;
  for (std::size_t k = 0; k < slices; ++k) {
    period[k] = std::min(periods - 1, static_cast<std::size_t>((before + weight[k] / 2) / length));
    before += weight[k];
  }
  std::vector<SharedLinks> cut(periods);
  for (const SharedLink& link : links) cut[period[link.slice]].push_back(link);
  return cut;
}

Subgraph::Subgraph(const Network& network, const SharedLinks& links, const int core,
                   std::vector<int>& scratch)
    : local_(scratch) {
  for (const SharedLink& link : links) {
    weight += link.weight;
    for (const int v : {link.from, link.to}) {
      if (local_[v] != kNone) continue;
      local_[v] = static_cast<int>(vertices.size());
      vertices.push_back(v);
    }
  }
  connect(network, links);
  if (peel(core)) connect(network, links);
}

Subgraph::~Subgraph() {
  for (const int v : vertices) local_[v] = kNone;
}

void Subgraph::connect(const Network& network, const SharedLinks& links) {
  const auto each_edge = [&](const auto& visit) {
    each_pair(links, [&](const SharedLink& pair) {
      const int from = local_[pair.from];
      const int to = local_[pair.to];
      if (from != kNone && to != kNone) visit(from, to, pair.weight);
    });
  };
  graph.start.assign(vertices.size() + 1, 0);
  each_edge([&](int from, int to, float /*weight*/) {
    ++graph.start[from + 1];
    ++graph.start[to + 1];
  });
  std::partial_sum(graph.start.begin(), graph.start.end(), graph.start.begin());
  graph.arcs.resize(graph.start.back());
  std::vector<std::size_t> next = graph.start;
  each_edge([&](int from, int to, float amount) {
    graph.arcs[next[from]++] = {to, amount};
    graph.arcs[next[to]++] = {from, amount};
  });
  graph.strength.assign(vertices.size(), {0, 0});
  for (int v = 0; v < graph.size(); ++v) {
    double sum = 0;
    for (std::size_t at = graph.start[v]; at < graph.start[v + 1]; ++at)
      sum += graph.arcs[at].weight;
    graph.strength[v][network.side(vertices[v])] += sum / 2;
    graph.strength[v][1 - network.other_side(vertices[v])] += sum / 2;
  }
}

bool Subgraph::peel(const int core) {
  std::vector<int> degree(vertices.size());
  std::vector<int> gone;
  for (int v = 0; v < graph.size(); ++v) {
    degree[v] = static_cast<int>(graph.start[v + 1] - graph.start[v]);
    if (degree[v] < core) gone.push_back(v);
  }
  for (std::size_t i = 0; i < gone.size(); ++i) {
    for (std::size_t at = graph.start[gone[i]]; at < graph.start[gone[i] + 1]; ++at) {
      if (degree[graph.arcs[at].to]-- == core) gone.push_back(graph.arcs[at].to);
    }
  }
  int kept = 0;
  for (int v = 0; v < graph.size(); ++v) {
    local_[vertices[v]] = degree[v] < core ? kNone : kept;
    if (degree[v] >= core) vertices[kept++] = vertices[v];
  }
  vertices.resize(kept);
  return !gone.empty();
}

}  // namespace ntf::negbin
