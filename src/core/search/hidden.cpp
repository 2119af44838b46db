#include "core/search/hidden.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

namespace ntf::negbin {
namespace {

// A split in two explains this share of a flat distribution's variance, and less of a peaked one's.
constexpr double kTwoPeaks = 0.75;

double relative_activity(const Model& model, const int v) {
  return model.activity[v] / model.record->usual_activity[v];
}

// The vertices that have kept over half of their usual activity. They have promise if many of the
// background's links are of those among them that are in no community.
Proposal unclaimed(const Model& model) {
  const Community& background = model.communities[kBackground];
  Proposal proposal{{}, background.counts, -kLargeShare * background.episodes};
  for (int v = 0; v < model.record->network.vertices(); ++v) {
    if (2 * relative_activity(model, v) <= 1) continue;
    proposal.members.push_back(v);
    if (model.memberships[v].empty()) proposal.promise += model.record->volume[v];
  }
  for (double& count : proposal.counts) count /= 2;
  return proposal;
}

// The upper class of the best split in two of the relative activities' logarithms. It has promise
// if they have two peaks.
Proposal most_active(const Model& model) {
  std::vector<std::pair<double, int>> ranked;
  double total = 0;
  double squares = 0;
  for (int v = 0; v < model.record->network.vertices(); ++v) {
    ranked.emplace_back(-std::log(relative_activity(model, v)), v);
    total += ranked.back().first;
    squares += ranked.back().first * ranked.back().first;
  }
  std::sort(ranked.begin(), ranked.end());
  const auto all = static_cast<double>(ranked.size());
  std::size_t best = 0;
  double most = 0;
  double sum = 0;
  for (std::size_t count = 1; count < ranked.size(); ++count) {
    sum += ranked[count - 1].first;
    const auto size = static_cast<double>(count);
    const double between = all * std::pow(sum - total * size / all, 2) / (size * (all - size));
    if (between <= most) continue;
    most = between;
    best = count;
  }
  Vertices members;
  for (std::size_t i = 0; i < best; ++i) members.push_back(ranked[i].second);
  std::sort(members.begin(), members.end());
  const std::vector<double> counts(model.record->network.slices(), 0);
  return {std::move(members), counts, most - kTwoPeaks * (squares - total * total / all)};
}

// Activities match each vertex's links, and not how they divide between a set and the rest. So the
// set also has promise if the score test of that table is worth more than the naming of a vertex.
Proposal busiest(const Model& model, const int every, Team& team) {
  const Network& network = model.record->network;
  Proposal proposal = most_active(model);
  std::vector<int> scratch(model.activity.size(), kNone);
  const SharedLinks links =
      shared_links(model, kBackground, proposal.members, every, scratch, team);
  for (const SharedLink& link : links) {
    proposal.counts[link.slice] += static_cast<double>(link.weight) * every;
  }
  std::array<double, 2> all{};
  std::array<double, 2> inside{};
  double pairs = 0;
  double pairs_inside = 0;
  const auto enter = [&](int v, std::array<double, 2>& mass, double& sum) {
    sum += model.activity[v] * mass[network.other_side(v)];
    mass[network.side(v)] += model.activity[v];
  };
  for (int v = 0; v < network.vertices(); ++v) enter(v, all, pairs);
  for (const int v : proposal.members) enter(v, inside, pairs_inside);
  const double expected = model.communities[kBackground].episodes * pairs_inside / pairs;
  const int other = network.other_side(0);
  const double variance = expected * (1 - inside[0] / all[0]) * (1 - inside[other] / all[other]);
  const double excess = std::accumulate(proposal.counts.begin(), proposal.counts.end(), -expected);
  if (excess > 0 && variance > 0) {
    const double score = excess * excess / (2 * variance * every);
    proposal.promise = std::max(proposal.promise, score - std::log(network.vertices()));
  }
  if (proposal.promise <= 0) return proposal;
  // Pairs and stars that keep to themselves are active too, and are no group.
  proposal.members = Subgraph(network, links, 2, scratch, team.stop()).vertices;
  std::sort(proposal.members.begin(), proposal.members.end());
  return proposal;
}

}  // namespace

std::vector<Proposal> hidden_in_background(const Model& model, const int every, Team& team) {
  if (model.rank() == 0) return {};
  std::vector<Proposal> found{unclaimed(model), busiest(model, every, team)};
  const auto hopeless = [](const Proposal& each) {
    return each.promise <= 0 || each.members.size() < kFewestMembers;
  };
  found.erase(std::remove_if(found.begin(), found.end(), hopeless), found.end());
  return found;
}

}  // namespace ntf::negbin
