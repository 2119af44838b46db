#include "core/search/proposals.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <numeric>
#include <utility>

#include "core/search/subgraph.h"

namespace ntf::negbin {
namespace {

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

  Split partition(const SharedLinks& links) {
    const Subgraph subgraph(network_, links, 1, scratch_);
    Partition part;
    const double promise = best_level(subgraph, 1, random_, part);
    return {collect(subgraph, links, part, false), promise, {}};
  }

  std::vector<Proposal> components_and_parts(const SharedLinks& links) {
    const Subgraph subgraph(network_, links, 1, scratch_);
    std::vector<Proposal> found = collect(subgraph, links, components(subgraph.graph), false);
    sort_by_promise(found);
    Partition part;
    best_level(subgraph, 1, random_, part);
    std::vector<Proposal> parts = collect(subgraph, links, part, false);
    sort_by_promise(parts);
    for (Proposal& each : parts) {
      const auto same = [&](const Proposal& other) { return other.members == each.members; };
      if (std::none_of(found.begin(), found.end(), same)) found.push_back(std::move(each));
    }
    return found;
  }

  // Modularity joins small groups, so the resolution rises for as long as that promises more.
  std::vector<Proposal> finest_partition(const SharedLinks& links, Team& team) {
    const Subgraph subgraph(network_, links, 1, scratch_);
    const std::size_t seed = random_.below(std::numeric_limits<std::size_t>::max());
    Partition best;
    double most = -std::numeric_limits<double>::infinity();
    for (int first = 0, chosen = -1; chosen == first - 1; first += 2) {
      std::array<Partition, 2> parts;
      std::array<double, 2> promises{};
      team.run(2, [&](std::size_t i) {
        Random random(seed, first, i);
        promises[i] = best_level(subgraph, std::ldexp(1.0, first + i), random, parts[i]);
      });
      for (int i = 0; i < 2; ++i) {
        if (!(promises[i] > most)) continue;
        most = promises[i];
        best = std::move(parts[i]);
        chosen = first + i;
      }
    }
    return collect(subgraph, links, best, false);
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
    best_level(subgraph, 1, random_, part);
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
  double best_level(const Subgraph& subgraph, const double resolution, Random& random,
                    Partition& best) const {
    double most = -std::numeric_limits<double>::infinity();
    std::vector<Partition> levels = louvain(subgraph.graph, resolution, random, stop_);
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
    return std::log(network_.vertices() / part.size);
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
      const double share =
          model_.loading(v, source_) * own.mass[network_.other_side(v)] / pairs(own);
      const double gain =
          within[i] * std::log(own.observed / own.expected) - (own.observed - own.expected) * share;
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
      if (proposal[from] == proposal[to])
        proposals[proposal[from]].counts[link.slice] += link.weight;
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

// 1, 2, 4, ... periods, up to one for each slice.
std::vector<std::size_t> scales_of(const Record& record) {
  std::vector<std::size_t> scales{1};
  while (scales.back() < record.network.slices()) {
    scales.push_back(2 * scales.back());
  }
  return scales;
}

}  // namespace

std::vector<Proposal> propose_partition(const Model& model, Random& random, Team& team) {
  return Explorer(model, kBackground, random, team.stop())
      .finest_partition(shared_links(model, kBackground), team);
}

Split propose_split(const Model& model, const int source, Random& random, const StopFlag& stop) {
  const SharedLinks links = shared_links(model, source);
  Split split = Explorer(model, source, random, stop).partition(links);
  const Vertices& members = model.communities[source].members;
  if (split.parts.empty() || members.empty()) return split;
  std::vector<double> between(model.record->network.slices(), 0);
  for (const SharedLink& link : links) between[link.slice] += link.weight;
  std::vector<double> shares = between;
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) share /= total;
  for (const Proposal& part : split.parts) {
    for (std::size_t k = 0; k < between.size(); ++k) between[k] -= part.counts[k];
  }
  double evidence = 0;
  for (int level = 0; concentration(level) < total; ++level) {
    evidence = std::max(evidence, profile_evidence(between, shares, level));
  }
  const auto size = static_cast<double>(members.size());
  const double naming = size * std::log(static_cast<double>(model.activity.size()) / size);
  for (double& count : between) count = std::max(count, 0.0);
  split.gathering = {members, std::move(between), evidence - naming};
  return split;
}

std::vector<Proposal> propose_among_unassigned(const Model& model, Random& random,
                                               const StopFlag& stop) {
  Vertices unassigned;
  for (int v = 0; v < model.record->network.vertices(); ++v) {
    if (model.memberships[v].empty()) unassigned.push_back(v);
  }
  return Explorer(model, kBackground, random, stop)
      .components_and_parts(shared_links(model, kBackground, unassigned));
}

std::vector<Split> propose_by_period(const Model& model, const int source, Random& random,
                                     const StopFlag& stop) {
  const SharedLinks links = shared_links(model, source);
  Explorer explorer(model, source, random, stop);
  std::vector<Split> scales;
  for (const std::size_t periods : scales_of(*model.record)) {
    if (periods == 1 && source != kBackground) continue;
    Split found;
    if (!explorer.explore(links, periods, found.parts)) break;
    for (const Proposal& each : found.parts) found.promise += each.promise;
    found.parts = pool_repeats(std::move(found.parts));
    if (!found.parts.empty()) scales.push_back(std::move(found));
  }
  sort_by_promise(scales);
  return scales;
}

Proposal proposal_of(const Model& model, Vertices members) {
  const Network& network = model.record->network;
  std::vector<double> counts(network.slices(), 0);
  std::vector<bool> inside(model.activity.size(), false);
  for (const int v : members) inside[v] = true;
  for (const int v : members) {
    for (const Network::Edge& edge : network.edges(v)) {
      if (edge.vertex > v && inside[edge.vertex]) model.record->add_links(edge.pair, counts);
    }
  }
  return {std::move(members), std::move(counts), 0};
}

}  // namespace ntf::negbin
