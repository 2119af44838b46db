#include "core/search/proposals.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <utility>

#include "core/search/subgraph.h"

namespace ntf::negbin {
namespace {

// Each scale of time has this many times the periods of the last.
constexpr std::size_t kFinerPeriods = 4;
// A sparse random graph has no 3-core, so periods too short to show groups cost next to nothing.
constexpr int kCore = 3;

double deviance(const double observed, const double expected) {
  return observed > 0 && expected > 0 ? observed * std::log(observed / expected) : 0;
}

// A part of a subgraph's partition.
struct Part {
  double size = 0;
  double observed = 0;  // The weight of its links.
  double expected = 0;  // What they would weigh if the source had no groups.
  std::array<double, 2> mass{};
  double mates = 0;
};

class Explorer {
 public:
  Explorer(const Model& model, int source, Random& random, const StopFlag& stop)
      : model_(model),
        network_(model.record->network),
        source_(source),
        random_(random),
        stop_(stop),
        scratch_(model.activity.size(), kNone) {
    Part all;
    for (int v = 0; source == kBackground && v < network_.vertices(); ++v) enter(v, all);
    for (const int v : model.communities[source].members) enter(v, all);
    pairs_ = pairs(all);
  }

  std::vector<Proposal> partition(const SharedLinks& links, double& promise) {
    const Subgraph subgraph(network_, links, 1, scratch_);
    Partition part;
    promise = best_level(subgraph, part);
    return collect(subgraph, links, part, false);
  }

  // Adds the groups of each period that promise a gain. Says whether any period had a core.
  bool explore(const SharedLinks& links, const std::size_t periods, std::vector<Proposal>& found) {
    if (periods == 1) return explore(links, found);
    bool dense = false;
    for (const SharedLinks& period : cut_in_time(links, network_.slices(), periods)) {
      if (!period.empty() && explore(period, found)) dense = true;
    }
    return dense;
  }

 private:
  bool explore(const SharedLinks& links, std::vector<Proposal>& found) {
    const Subgraph subgraph(network_, links, kCore, scratch_);
    Partition part;
    best_level(subgraph, part);
    add_dense_parts(subgraph, links, part, found);
    return !part.empty();
  }

  void enter(const int v, Part& part) const {
    ++part.size;
    const double loading = model_.loading(v, source_);
    part.mass[network_.side(v)] += loading;
    if (network_.mate[v] == v) part.mates += loading * loading;
  }

  double pairs(const Part& part) const {
    return network_.tensor.directed ? part.mass[0] * part.mass[1]
                                    : (part.mass[0] * part.mass[0] - part.mates) / 2;
  }

  // Also gives each vertex the weight of its links `within` its part.
  std::vector<Part> measure(const Subgraph& subgraph, const Partition& part,
                            std::vector<double>& within) const {
    const Graph& graph = subgraph.graph;
    std::vector<Part> parts(part.empty() ? 0 : 1 + *std::max_element(part.begin(), part.end()));
    within.assign(part.size(), 0);
    for (std::size_t v = 0; v < part.size(); ++v) {
      if (part[v] == kNone) continue;
      float sum = 0;
      for (std::size_t at = graph.start[v]; at < graph.start[v + 1]; ++at) {
        sum += part[graph.arcs[at].to] == part[v] ? graph.arcs[at].weight : 0;
      }
      within[v] = sum;
      parts[part[v]].observed += within[v] / 2;
      enter(subgraph.vertices[v], parts[part[v]]);
    }
    for (Part& each : parts) each.expected = subgraph.weight * pairs(each) / pairs_;
    return parts;
  }

  // The level of Louvain's hierarchy that promises the most as a partition, and its promise.
  double best_level(const Subgraph& subgraph, Partition& best) {
    double most = -std::numeric_limits<double>::infinity();
    std::vector<Partition> levels = louvain(subgraph.graph, random_, stop_);
    std::vector<double> within;
    for (Partition& level : levels) {
      double observed = subgraph.weight;
      double expected = subgraph.weight;
      double promise = 0;
      for (const Part& part : measure(subgraph, level, within)) {
        promise += deviance(part.observed, part.expected) +
                   deviance(part.size, subgraph.graph.size()) - community_length(1, part.observed);
        observed -= part.observed;
        expected -= part.expected;
      }
      promise += deviance(observed, expected);
      if (promise <= most) continue;
      most = promise;
      best = std::move(level);
    }
    return most;
  }

  double membership_length(const Part& part) const {
    return 1 + std::log(network_.vertices() / part.size);
  }

  double promise_of(const Part& part, const double weight) const {
    if (part.observed <= part.expected) return 0;
    return deviance(part.observed, part.expected) +
           deviance(weight - part.observed, weight - part.expected) -
           part.size * membership_length(part) - community_length(1, part.observed);
  }

  // Louvain puts every vertex somewhere. Those that would not pay for their membership are shed.
  void add_dense_parts(const Subgraph& subgraph, const SharedLinks& links, Partition part,
                       std::vector<Proposal>& found) const {
    std::vector<double> within;
    const std::vector<Part> parts = measure(subgraph, part, within);
    for (std::size_t i = 0; i < part.size(); ++i) {
      const Part& own = parts[part[i]];
      const int v = subgraph.vertices[i];
      const double share = model_.loading(v, source_) * own.mass[network_.other_side(v)] / pairs(own);
      const double gain = within[i] * std::log(own.observed / own.expected) -
                          (own.observed - own.expected) * share;
      if (!(gain > 0)) part[i] = kNone;
    }
    for (Proposal& each : collect(subgraph, links, part, true)) {
      found.push_back(std::move(each));
    }
  }

  std::vector<Proposal> collect(const Subgraph& subgraph, const SharedLinks& links,
                                const Partition& part, const bool promising_only) const {
    std::vector<double> within;
    const std::vector<Part> parts = measure(subgraph, part, within);
    std::vector<Proposal> proposals;
    std::vector<int> place(parts.size(), kNone);
    for (std::size_t p = 0; p < parts.size(); ++p) {
      const double promise = promise_of(parts[p], subgraph.weight);
      if (parts[p].size < kFewestMembers || (promising_only && promise <= 0)) continue;
      place[p] = static_cast<int>(proposals.size());
      proposals.push_back({{}, std::vector<double>(network_.slices(), 0), promise});
    }
    if (proposals.empty()) return proposals;
    std::vector<int> proposal(part.size(), kNone);
    for (std::size_t i = 0; i < part.size(); ++i) {
      if (part[i] != kNone) proposal[i] = place[part[i]];
      if (proposal[i] != kNone) proposals[proposal[i]].members.push_back(subgraph.vertices[i]);
    }
    for (const SharedLink& link : links) {
      const int from = subgraph.local(link.from);
      const int to = subgraph.local(link.to);
      if (from == kNone || to == kNone || proposal[from] == kNone) continue;
      if (proposal[from] == proposal[to]) proposals[proposal[from]].counts[link.slice] += link.weight;
    }
    for (Proposal& each : proposals) std::sort(each.members.begin(), each.members.end());
    return proposals;
  }

  const Model& model_;
  const Network& network_;
  int source_;
  Random& random_;
  const StopFlag& stop_;
  std::vector<int> scratch_;
  double pairs_ = 0;
};

void sort_by_promise(std::vector<Proposal>& proposals) {
  std::stable_sort(proposals.begin(), proposals.end(),
                   [](const Proposal& a, const Proposal& b) { return a.promise > b.promise; });
}

// A group that shows in several periods is one proposal.
std::vector<Proposal> pool_repeats(std::vector<Proposal> proposals) {
  sort_by_promise(proposals);
  std::vector<Proposal> pooled;
  Vertices common;
  for (Proposal& each : proposals) {
    const auto same = std::find_if(pooled.begin(), pooled.end(), [&](const Proposal& other) {
      common.clear();
      std::set_intersection(each.members.begin(), each.members.end(), other.members.begin(),
                            other.members.end(), std::back_inserter(common));
      return 3 * common.size() > each.members.size() + other.members.size();
    });
    if (same == pooled.end()) {
      pooled.push_back(std::move(each));
      continue;
    }
    for (std::size_t k = 0; k < each.counts.size(); ++k) same->counts[k] += each.counts[k];
  }
  return pooled;
}

// 1, then ever more periods, up to one for each slice.
std::vector<std::size_t> scales_of(const Record& record) {
  std::vector<std::size_t> scales{1};
  while (record.timed() && scales.back() < record.network.slices()) {
    scales.push_back(scales.back() * kFinerPeriods);
  }
  return scales;
}

}  // namespace

std::vector<Proposal> partition_of(const Model& model, const int source, Random& random,
                                   const StopFlag& stop) {
  double promise = 0;
  return Explorer(model, source, random, stop).partition(shared_links(model, source), promise);
}

std::vector<Proposal> propose_split(const Model& model, const int source, const bool by_period,
                                    Random& random, const StopFlag& stop) {
  const SharedLinks links = shared_links(model, source);
  Explorer explorer(model, source, random, stop);
  std::vector<Proposal> best;
  double most = 0;
  if (!by_period) best = explorer.partition(links, most);
  for (const std::size_t periods : scales_of(*model.record)) {
    if (!by_period || periods == 1) continue;
    std::vector<Proposal> found;
    if (!explorer.explore(links, periods, found)) break;
    double promise = 0;
    for (const Proposal& each : found) promise += each.promise;
    if (promise <= most) continue;
    most = promise;
    best = pool_repeats(std::move(found));
  }
  if (most <= 0 || best.size() < 2) best.clear();
  return best;
}

std::vector<Proposal> propose_additions(const Model& model, Random& random, Team& team) {
  const SharedLinks links = shared_links(model, kBackground);
  Explorer explorer(model, kBackground, random, team.stop());
  std::vector<Proposal> found;
  for (const std::size_t periods : scales_of(*model.record)) {
    if (!explorer.explore(links, periods, found)) break;
  }
  sort_by_promise(found);
  return found;
}

Proposal proposal_of(const Model& model, Vertices members) {
  const Network& network = model.record->network;
  std::vector<double> counts(network.slices(), 0);
  std::vector<bool> inside(model.activity.size(), false);
  for (const int v : members) inside[v] = true;
  for (const int v : members) {
    for (const Network::Edge& edge : network.edges(v)) {
      if (edge.vertex < v || !inside[edge.vertex]) continue;
      const double weight = model.record->weight_of(edge.pair);
      for (int link = network.first_link(edge.pair); link < network.end_link(edge.pair); ++link) {
        counts[network.slice[link]] += weight * network.count_at(link);
      }
    }
  }
  return {std::move(members), std::move(counts), 0};
}

}  // namespace ntf::negbin
