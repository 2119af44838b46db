#include "core/counts/likelihood.h"

#include <algorithm>
#include <cmath>

namespace ntf::negbin {

Likelihood::Likelihood(Model& model) : model_(model), seats_(model.activity.size()) {}

void Likelihood::open(const Vertices& region, const std::vector<char>& inside) {
  const Network& network = model_.record->network;
  for (const int v : region) reseat(v);
  pairs_ = network.tensor.pairs();
  links_ = model_.record->links;
  if (region.size() == inside.size()) return;
  pairs_ = 0;
  links_.assign(network.slices(), 0);
  for (const int v : region) {
    for (const Network::Edge& edge : network.edges(v)) {
      if (inside[edge.vertex] == 0) reseat(edge.vertex);
      if (inside[edge.vertex] != 0 && edge.vertex < v) continue;
      ++pairs_;
      model_.record->add_links(edge, links_);
    }
  }
}

double Likelihood::evaluate(const Vertices& region, const std::vector<char>& inside,
                            const std::vector<int>& shared, Team& team) {
  for (const int v : region) reseat(v);
  set_odds(shared);
  const std::vector<std::size_t> cuts = cut(region, shared.size());
  const std::size_t count = cuts.size() - 1;
  while (passes_.size() < count) passes_.emplace_back(model_, seats_, odds_);
  const char* const within = region.size() == inside.size() ? nullptr : inside.data();
  team.run(count, [&](const std::size_t i) {
    passes_[i].clear(region, shared);
    for (std::size_t at = cuts[i]; at < cuts[i + 1]; ++at) {
      team.stop().check();
      passes_[i].add_pairs(region[at], within);
    }
  });
  collect(region, shared, count);

  const Network& network = model_.record->network;
  double nats = 0;
  for (std::size_t i = 0; i < count; ++i) nats += passes_[i].nats.value();
  for (std::size_t k = 0; k < links_.size(); ++k) {
    if (links_[k] > 0) nats += links_[k] * std::log(odds_[kBackground][k]);
  }
  for (const int v : region) {
    if (network.singles[v] > 0) nats += network.singles[v] * std::log(model_.activity[v]);
  }
  return nats;
}

void Likelihood::set_odds(const std::vector<int>& shared) {
  odds_.resize(std::max(odds_.size(), model_.communities.size()));
  for (const int r : shared) {
    const Community& community = model_.communities[r];
    std::vector<double>& odds = odds_[r];
    odds.resize(links_.size());
    for (int k = 0; k < static_cast<int>(odds.size()); ++k) {
      odds[k] = community.intensity_at(k) / (r == kBackground ? 1 : odds_[kBackground][k]);
    }
  }
}

// Where the passes start in the region, and where the last ends. Each has sums of its own for the
// region and its communities, so it must have several times as many pairs. Their number is a power
// of two, as that of the threads tends to be.
std::vector<std::size_t> Likelihood::cut(const Vertices& region,
                                         const std::size_t communities) const {
  constexpr std::size_t kMostPasses = 16;
  const Network& network = model_.record->network;
  const std::size_t sums = 2 * region.size() + communities * network.slices();
  const std::size_t most = std::min(pairs_ / std::max(kPairsPerPart, 4 * sums), kMostPasses);
  if (most < 2) return {0, region.size()};
  const std::size_t count = std::size_t{1} << std::ilogb(most);
  const bool whole = region.size() == model_.activity.size();
  const auto work = [&](int v) {
    return whole ? network.later_edges(v).size() : network.degree(v);
  };
  std::size_t all = 0;
  for (const int v : region) all += work(v);
  std::vector<std::size_t> cuts;
  for (std::size_t at = 0, done = 0; cuts.size() < count && at < region.size(); ++at) {
    if (done * count >= all * cuts.size()) cuts.push_back(at);
    done += work(region[at]);
  }
  cuts.push_back(region.size());
  return cuts;
}

// A single pair is one episode under any model.
void Likelihood::collect(const Vertices& region, const std::vector<int>& shared,
                         const std::size_t passes) {
  Pass& all = passes_[0];
  for (std::size_t i = 1; i < passes; ++i) {
    all.curvature += passes_[i].curvature;
    for (const int r : shared) all.tallies[r].add(passes_[i].tallies[r]);
  }
  std::vector<double>& rest = all.tallies[kBackground].counts = links_;
  for (const int r : shared) {
    for (std::size_t k = 0; r != kBackground && k < rest.size(); ++k) {
      rest[k] = std::max(0.0, rest[k] - all.tallies[r].counts[k]);
    }
  }
  for (const int v : region) {
    all.episodes[v] += model_.record->network.singles[v];
    for (std::size_t i = 1; i < passes; ++i) all.episodes[v] += passes_[i].episodes[v];
    auto membership = model_.memberships[v].begin();
    seats_.each(v, [&](const int seat, const Seats::Seat& /*copy*/) {
      double sum = 0;
      for (std::size_t i = 0; i < passes; ++i) sum += passes_[i].seat_episodes[seat];
      (membership++)->episodes = sum;
    });
  }
}

}  // namespace ntf::negbin
