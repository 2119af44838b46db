#include "core/search/proposals.h"

#include <cmath>
#include <iterator>
#include <limits>
#include <map>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "core/counts/special.h"

namespace ntf::negbin {
namespace {

// A sparse random graph has no 3-core, so periods too short to show groups cost next to nothing.
constexpr int kCore = 3;
constexpr double kNoPromise = -std::numeric_limits<double>::infinity();

// A group that shows in several periods, with half of its members or more, is one proposal.
std::vector<Proposal> pool_repeats(std::vector<Proposal> proposals) {
  sort_by_promise(proposals);
  std::vector<Proposal> pooled;
  std::unordered_map<int, std::vector<std::size_t>> holders;
  for (Proposal& each : proposals) {
    std::map<std::size_t, std::size_t> common;
    for (const int v : each.members) {
      for (const std::size_t holder : holders[v]) ++common[holder];
    }
    const auto same = std::find_if(common.begin(), common.end(), [&](const auto& other) {
      return 3 * other.second > each.members.size() + pooled[other.first].members.size();
    });
    if (same == common.end()) {
      for (const int v : each.members) holders[v].push_back(pooled.size());
      pooled.push_back(std::move(each));
      continue;
    }
    for (std::size_t k = 0; k < each.counts.size(); ++k) {
      pooled[same->first].counts[k] += each.counts[k];
    }
  }
  return pooled;
}

void scale_up(std::vector<Proposal>& proposals, const int every) {
  for (Proposal& each : proposals) {
    for (double& count : each.counts) count *= every;
  }
}

Proposal gathering_of(const Model& model, const Vertices& members, const SharedLinks& links,
                      const std::vector<Proposal>& parts) {
  std::vector<double> between(model.record->network.slices(), 0);
  for (const SharedLink& link : links) between[link.slice] += link.weight;
  std::vector<double> shares = between;
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (std::size_t k = 0; k < between.size(); ++k) {
    shares[k] /= total;
    for (const Proposal& part : parts) between[k] = std::max(0.0, between[k] - part.counts[k]);
  }
  double evidence = 0;
  for (int level = 0; concentration(level) < total; ++level) {
    evidence = std::max(evidence, profile_evidence(between, shares, level));
  }
  const double naming =
      -log_ratio(static_cast<double>(members.size()), model.record->network.vertices());
  return {members, std::move(between), evidence - naming};
}

}  // namespace

Proposer::Proposer(const Model& model, const int source, const int every, const Random& random,
                   std::vector<int>& scratch, Team& team)
    : model_(model),
      network_(model.record->network),
      source_(source),
      every_(every),
      random_(random),
      team_(team),
      parts_(model, source, false),
      scratch_(scratch) {
  if (source == kBackground && !model.communities[source].ratio.empty())
    whole_.emplace(model, source, true);
}

SharedLinks Proposer::all_links() const {
  Vertices members = model_.communities[source_].members;
  if (source_ == kBackground) {
    members.resize(model_.activity.size());
    std::iota(members.begin(), members.end(), 0);
  }
  return shared_links(model_, source_, members, every_, scratch_, team_);
}

// The level of Louvain's hierarchy that promises the most, and its promise.
double Proposer::best_level(const Subgraph& subgraph, const double resolution, Random& random,
                            Partition& best) const {
  double most = kNoPromise;
  for (Partition& level : louvain(subgraph.graph, resolution, random, team_.stop())) {
    const double promise = parts_.promise(subgraph, level);
    if (promise <= most) continue;
    most = promise;
    best = std::move(level);
  }
  return most;
}

// Modularity joins small groups, so the resolution doubles for as long as that promises more.
Split Proposer::partition() {
  const SharedLinks links = all_links();
  const Subgraph subgraph(network_, links, 1, scratch_, team_.stop());
  const std::size_t seed = random_.below(std::numeric_limits<std::size_t>::max());
  Partition best;
  double most = kNoPromise;
  for (int first = 0, chosen = -1; chosen == first - 1; first += 2) {
    std::array<Partition, 2> partitions;
    std::array<double, 2> promises{};
    team_.run(2, [&](std::size_t i) {
      Random random(seed, first, i);
      const double resolution = std::ldexp(1.0, first + static_cast<int>(i));
      promises[i] = best_level(subgraph, resolution, random, partitions[i]);
    });
    for (int i = 0; i < 2; ++i) {
      if (!(promises[i] > most)) continue;
      most = promises[i];
      best = std::move(partitions[i]);
      chosen = first + i;
    }
  }
  Split found{parts_.proposals(subgraph, links, best, false), most, {}};
  scale_up(found.parts, every_);
  return found;
}

Split Proposer::split() {
  const SharedLinks links = all_links();
  const Subgraph subgraph(network_, links, 1, scratch_, team_.stop());
  Partition partition;
  Split found;
  found.promise = best_level(subgraph, 1, random_, partition);
  found.parts = parts_.proposals(subgraph, links, partition, false);
  if (found.parts.size() > 1 && source_ != kBackground) {
    found.gathering = gathering_of(model_, model_.communities[source_].members, links, found.parts);
    for (double& count : found.gathering.counts) count *= every_;
  }
  scale_up(found.parts, every_);
  return found;
}

std::vector<Proposal> Proposer::among_unassigned() {
  Vertices unassigned;
  for (int v = 0; v < network_.vertices(); ++v) {
    if (model_.memberships[v].empty()) unassigned.push_back(v);
  }
  std::size_t edges = 0;
  for (const int v : unassigned) edges += network_.later_edges(v).size();
  const int every = least_sampling(network_, edges);
  const SharedLinks links = shared_links(model_, source_, unassigned, every, scratch_, team_);
  const Subgraph subgraph(network_, links, 1, scratch_, team_.stop());
  std::vector<Proposal> found =
      parts_.proposals(subgraph, links, components(subgraph.graph), false);
  sort_by_promise(found);
  Partition partition;
  best_level(subgraph, 1, random_, partition);
  std::vector<Proposal> parts = parts_.proposals(subgraph, links, partition, false);
  sort_by_promise(parts);
  const auto whole = static_cast<std::ptrdiff_t>(found.size());
  for (Proposal& each : parts) {
    const auto same = [&](const Proposal& other) { return other.members == each.members; };
    if (std::none_of(found.begin(), found.begin() + whole, same)) found.push_back(std::move(each));
  }
  scale_up(found, every);
  return found;
}

// Adds the groups of one period that promise a gain, and says whether it had a core.
bool Proposer::explore(const SharedLinks& links, Split& found) {
  const Subgraph subgraph(network_, links, kCore, scratch_, team_.stop());
  if (subgraph.vertices.empty()) return false;
  Partition partition;
  const double together = best_level(subgraph, 1, random_, partition);
  const Partition all = partition;
  const auto propose = [&](const Parts& parts) {
    parts.shed(subgraph, partition);
    Split split{parts.proposals(subgraph, links, partition, true), 0, {}};
    for (const Proposal& each : split.parts) split.promise += each.promise;
    return split;
  };
  Split best = propose(parts_);
  // Groups that fill a period can promise a gain together, and none alone.
  const auto core = static_cast<double>(subgraph.vertices.size());
  const double vertices = network_.vertices();
  const double joint = together + log_ratio(core, vertices) + log_ratio(vertices - core, vertices);
  if (whole_ && best.parts.empty() && joint > 0) {
    best = {parts_.proposals(subgraph, links, all, false), joint, {}};
  }
  if (whole_) {
    partition = components(subgraph.graph);
    Split whole = propose(*whole_);
    if (whole.promise > best.promise) best = std::move(whole);
  }
  found.promise += best.promise;
  std::move(best.parts.begin(), best.parts.end(), std::back_inserter(found.parts));
  return true;
}

std::vector<Split> Proposer::by_period() {
  SharedLinks links = all_links();
  double weight = 0;
  for (const SharedLink& link : links) weight += link.weight;
  // Groups that are to replace a community need an episode for each member to pay for their names.
  const auto members = static_cast<double>(model_.communities[source_].members.size());
  std::vector<Split> scales;
  double most = 0;
  bool dense = !links.empty();
  for (std::size_t periods = source_ == kBackground ? 1 : 2;
       dense && periods < 2 * network_.slices() && weight >= members * static_cast<double>(periods);
       periods *= 2) {
    // Groups that the background holds in some periods make it busier than usual in those.
    if (periods == 2 && whole_) {
      const Community& background = model_.communities[kBackground];
      const auto quiet = [&](const SharedLink& link) { return background.ratio[link.slice] < 1; };
      links.erase(std::remove_if(links.begin(), links.end(), quiet), links.end());
    }
    Split found;
    dense = false;
    for (const SharedLinks& period : cut_in_time(links, network_.slices(), periods, team_.stop())) {
      if (!period.empty() && explore(period, found)) dense = true;
    }
    // Well past the best scale, periods only cut the same groups in more pieces.
    if (found.promise < most / 2) dense = false;
    most = std::max(most, found.promise);
    found.parts = pool_repeats(std::move(found.parts));
    scale_up(found.parts, every_);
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
    for (const Network::Edge& edge : network.later_edges(v)) {
      if (inside[edge.vertex]) model.record->add_links(edge, counts);
    }
  }
  return {std::move(members), std::move(counts), 0};
}

std::vector<Proposal> proposals_of(const Model& baseline,
                                   const std::vector<std::vector<int>>& members) {
  const Network& network = baseline.record->network;
  std::vector<Proposal> cover;
  for (const std::vector<int>& roles : members) {
    Vertices vertices;
    for (const int role : roles) {
      const int v = network.vertex_of.at(static_cast<std::size_t>(role) - 1);
      if (v != kNone) vertices.push_back(v);
    }
    std::sort(vertices.begin(), vertices.end());
    vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
    if (!vertices.empty()) cover.push_back(proposal_of(baseline, std::move(vertices)));
  }
  return cover;
}

}  // namespace ntf::negbin
