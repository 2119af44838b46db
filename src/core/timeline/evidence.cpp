#include "core/timeline/evidence.h"

#include <algorithm>

#include "core/counts/episodes.h"

namespace ntf::negbin {

Evidence::Evidence(const TimedModel& timed)
    : timed_(timed),
      intensity_(timed.model.communities.size()),
      places_(timed.times->node.size()),
      seconds_(timed.histories.size()) {
  weigh_links();
  refresh();
}

void Evidence::refresh() {
  const NodeTimes& times = *timed_.times;
  for (std::size_t r = 0; r < intensity_.size(); ++r) {
    const Community& community = timed_.model.communities[r];
    if (r != kBackground && community.members.empty()) continue;
    const Run life = community.life.value_or(times.always());
    intensity_[r].assign(times.slices(), 0);
    for (int k = life.begin; k < life.end; ++k) intensity_[r][k] = community.intensity_at(k);
  }
  for (const int i : times.linked) update(i);
}

void Evidence::weigh_links() {
  const Network& network = timed_.times->network;
  const Episodes episodes = Episodes::of(timed_.model);
  episode_weight_ = episodes.observed_share;
  weight_.resize(network.tensor.links());
  network.each_pair([&](int /*v*/, const Network::Edge& edge, const Network::Links& links) {
    const double weight = episode_weight_ * episodes.share(network, edge);
    for (int link = links.begin; link < links.end; ++link) {
      weight_[link] = static_cast<float>(weight * network.count_at(link));
    }
  });
}

double Evidence::affinity(const int node, const int side, const int r) const {
  const int v = timed_.times->vertex(node, side);
  return v == kNone ? 1 : timed_.affinity(v, r);
}

void Evidence::update(const int node) {
  const NodeTimes& times = *timed_.times;
  const History& history = timed_.histories[node];
  seconds_[node] = history.seconds;
  int at = times.start[node];
  each_spell(history.first, times.always(), [&](const Run& run, int r) {
    const Place place{
        r,
        {static_cast<float>(affinity(node, 0, r)), static_cast<float>(affinity(node, 1, r))},
        !history.seconds.empty()};
    for (; at < times.start[node + 1] && times.slice[at] < run.end; ++at) places_[at] = place;
  });
}

// Whether a community that one of its ends has second holds both, and outweighs the background.
bool Evidence::is_secondary(const int link) const {
  const NodeTimes& times = *timed_.times;
  const int k = times.network.slice_at(link);
  const auto holds = [&](int one, int other) {
    if (!places_[one].has_seconds) return false;
    const History& partner = timed_.histories[times.node[other]];
    const std::vector<int>& seconds = seconds_[times.node[one]];
    return std::any_of(seconds.begin(), seconds.end(), [&](int r) {
      return (first(other) == r || partner.has_second(r)) &&
             intensity(r, k) > intensity(kBackground, k);
    });
  };
  const auto [a, b] = times.ends[link];
  return first(a) != first(b) && (holds(a, b) || holds(b, a));
}

}  // namespace ntf::negbin
