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
void each_pair(const SharedLinks& links, const StopFlag& stop, const Visit& visit) {
  for (std::size_t at = 0; at < links.size();) {
    stop.check();
    SharedLink pair = links[at];
    while (++at < links.size() && links[at].to == pair.to && links[at].from == pair.from) {
      pair.weight += links[at].weight;
    }
    visit(pair);
  }
}

// Adds the sampled links of v with the later vertices whose `inside` is not kNone.
void add_shared_links(const Model& model, const int source, const int v,
                      const std::vector<int>& inside, const int every, SharedLinks& links) {
  const Network& network = model.record->network;
  const Community& own = model.communities[source];
  std::vector<std::pair<const Community*, double>> shared;  // Each with its rate for the pair.
  int pair = network.first_pair(v);
  for (const Network::Edge& edge : network.later_edges(v)) {
    if (!is_sampled(pair++, every) || inside[edge.vertex] == kNone) continue;
    shared.assign(1, {&model.communities[kBackground], model.communities[kBackground].rate});
    double own_rate = own.rate;
    for (const Membership& each : model.memberships[v]) {
      const Community& community = model.communities[each.community];
      const double rate =
          community.rate * each.affinity * model.affinity(edge.vertex, each.community);
      if (rate > 0) shared.emplace_back(&community, rate);
      if (each.community == source) own_rate = rate;
    }
    const double weight = model.record->weight_of(edge);
    network.each_link(edge, [&](const int k, const double count) {
      double sum = 0;
      for (const auto& [each, rate] : shared) sum += rate * each->ratio_at(k);
      const double share = own_rate * own.ratio_at(k) / sum;
      if (share < kLeastShare) return;
      links.push_back({v, edge.vertex, k, static_cast<float>(share * weight * count)});
    });
  }
}

}  // namespace

SharedLinks shared_links(const Model& model, const int source, const Vertices& among,
                         const int every, std::vector<int>& scratch, Team& team) {
  for (const int v : among) scratch[v] = v;
  std::vector<SharedLinks> parts(1 + (model.record->network.parts() - 1) * among.size() /
                                         scratch.size());
  team.run(parts.size(), [&](const std::size_t part) {
    const Range range(among.size(), part, parts.size());
    SharedLinks own;
    for (std::size_t i = range.begin; i < range.end; ++i) {
      team.stop().check();
      add_shared_links(model, source, among[i], scratch, every, own);
    }
    parts[part] = std::move(own);
  });
  for (const int v : among) scratch[v] = kNone;
  std::size_t size = 0;
  for (const SharedLinks& part : parts) size += part.size();
  SharedLinks links = std::move(parts[0]);
  links.reserve(size);
  for (std::size_t part = 1; part < parts.size(); ++part) {
    team.stop().check();
    const SharedLinks own = std::move(parts[part]);
    links.insert(links.end(), own.begin(), own.end());
  }
  return links;
}

std::vector<SharedLinks> cut_in_time(const SharedLinks& links, const std::size_t slices,
                                     const std::size_t periods, const StopFlag& stop) {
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
  std::vector<std::size_t> sizes(periods, 0);
  for (const SharedLink& link : links) ++sizes[period[link.slice]];
  for (std::size_t p = 0; p < periods; ++p) cut[p].reserve(sizes[p]);
  for (const SharedLink& link : links) {
    stop.check();
    cut[period[link.slice]].push_back(link);
  }
  return cut;
}

Subgraph::Subgraph(const Network& network, const SharedLinks& links, const int core,
                   std::vector<int>& scratch, const StopFlag& flag)
    : stop(flag), local_(scratch) {
  for (const SharedLink& link : links) {
    stop.check();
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
    each_pair(links, stop, [&](const SharedLink& pair) {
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
