// The part of the trellis that weighs one set of memberships against another.
#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "core/counts/special.h"
#include "core/timeline/trellis.h"

namespace ntf::negbin {

double Trellis::weighted_links() const {
  double links = 0;
  const std::size_t end = times_.half_edge_start[times_.start[node_ + 1]];
  for (std::size_t e = times_.half_edge_start[times_.start[node_]]; e < end; ++e) {
    links += evidence_.weight(times_.half_edge[e].link);
  }
  return links;
}

std::vector<double> Trellis::promises() const {
  const Path& path = timed_.histories[node_].first;
  double spared = 0;
  for (std::size_t at = 1; at < path.size(); ++at) {
    spared -= std::log(moves_.chance(path[at - 1].community, path[at].community));
  }
  const std::size_t count = candidates_.size();
  std::vector<double> links(count, 0);
  std::vector<double> expected(count, 0);
  for (const Term& term : terms_) {
    const int state = state_of(term.community);
    if (state != kNone && evidence_.first(term.node_time) != term.community)
      links[state] += term.gain;
  }
  for (std::size_t step = 0; step + 1 < edges_.size(); ++step) {
    const int own = community_at(path, edges_[step]);
    for (std::size_t state = 0; state < count; ++state) {
      if (candidates_[state] != own) expected[state] += expected_[step * count + state];
    }
  }
  // The node's activity would fall, so that it is expected to have as many links as before.
  const double all = weighted_links();
  std::vector<double> gains(count);
  for (std::size_t state = 0; state < count; ++state) {
    gains[state] = spared + links[state] - all * std::log1p(expected[state] / all);
  }
  if (path.size() > 1 || count < 4) return gains;
  // With no moves yet, it may have a first community that goes from one other to another. The
  // second is then its own, or if it has none the one that it links with most.
  const auto take = [&] {
    const auto most = std::max_element(links.begin(), links.end());
    return std::make_pair(most - links.begin(), std::exchange(*most, 0));
  };
  const auto [second, gain] =
      path[0].community == kUnassigned
          ? take()
          : std::pair<std::ptrdiff_t, double>(state_of(path[0].community), 0);
  const auto [one, more] = take();
  const double joint =
      gain + more + take().second - all * std::log1p((expected[second] + expected[one]) / all);
  gains[second] = std::max(gains[second], joint);
  return gains;
}

// The node's part in the cover's code, were these its communities in the first slice.
double Trellis::listing_length(const std::vector<int>& seconds, const int first) const {
  const Model& model = timed_.model;
  const auto by_layer = [&](const std::vector<int>& others, int own) {
    std::array<std::size_t, 2> held{};
    for (const int r : others) ++held[model.communities[r].layer];
    if (own != kUnassigned) ++held[model.communities[own].layer];
    return held;
  };
  const auto place = [&](int r) {
    const Community& community = model.communities[r];
    return std::log((static_cast<double>(model.covers[community.layer].memberships()) + 1) /
                    (static_cast<double>(community.listed) + 0.5));
  };
  const History& history = timed_.histories[node_];
  const auto now = by_layer(history.seconds, history.first[0].community);
  const auto then = by_layer(seconds, first);
  double nats = first == kUnassigned ? 0 : place(first);
  for (const int r : seconds) nats += place(r);
  for (const int layer : {0, 1}) {
    const std::size_t held = then[layer];
    const auto alike = static_cast<double>(model.covers[layer].vertices_with(held));
    nats -= std::log(std::max(alike - (held == now[layer] ? 1 : 0), 0.0) + count_prior(held)) +
            log_gamma(static_cast<double>(held) + 1);
  }
  double roles = 0;
  times_.each_vertex(node_, [&](int /*v*/) { ++roles; });
  return roles * nats;
}

double Trellis::affinity_cost(const int r) const {
  double nats = 0;
  times_.each_vertex(node_, [&](int v) {
    const double affinity = evidence_.affinity(node_, times_.network.side(v), r);
    nats += affinity_length(affinity, timed_.model.evenness, timed_.model.record->volume[v]);
  });
  return r == kUnassigned ? 0 : nats;
}

// What refitting the node's activity would gain, with these communities and the states last found.
// Otherwise a high activity, with the background, would stand in for a second community.
double Trellis::activity_gain(const std::vector<int>& seconds) const {
  double expected = 0;
  for (const Run& run : timed_.model.present[times_.any_vertex(node_)]) {
    expected += evidence_.episode_weight() * expectations_[kBackground].during(run);
  }
  for (std::size_t step = 0; step < states_.size(); ++step) {
    const double* const row = &expected_[step * candidates_.size()];
    expected += row[states_[step]];
    for (const int r : seconds) expected += row[state_of(r)];
  }
  const double links = weighted_links();
  return log_ratio(links, expected) - links + expected;
}

double Trellis::gain(const std::vector<int>& seconds) {
  const History chosen{best(seconds), seconds, {}};
  double nats = activity_gain(seconds) + fill(seconds);
  nats += chain_.total([&](std::size_t step) { return transitions(step, true); });
  for (const int r : candidates_) {
    if (chosen.has_first(r) || chosen.has_second(r)) nats -= affinity_cost(r);
  }
  return nats;
}

}  // namespace ntf::negbin
