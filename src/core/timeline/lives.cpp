#include <algorithm>
#include <cmath>

#include "core/timeline/regroupings.h"

namespace ntf::negbin {
namespace {

// The run of slices in which a community is, on the whole, above half of its usual level.
Run busiest_stretch(const Community& community, const std::vector<double>& shares) {
  double level = 0;
  for (std::size_t k = 0; k < shares.size(); ++k) {
    level += community.ratio[k] * community.counts[k] / community.episodes;
  }
  Run best{0, 0};
  double most = 0;
  double sum = 0;
  for (int k = 0, begin = 0; k < static_cast<int>(shares.size()); ++k) {
    if (sum <= 0) {
      sum = 0;
      begin = k;
    }
    sum += shares[k] * (community.ratio[k] - level / 2);
    if (sum <= most) continue;
    most = sum;
    best = {begin, k + 1};
  }
  return best;
}

// Whether most of those who are in s just after the `handover`, and most of those still present who
// were in r just before it, are the same.
bool succeeds(const Model& model, const int r, const int s, const Run& handover) {
  const auto is_in = [&](int v, int c, int k) {
    return model.is_member(v, c) && covers(model.runs(v, c), k);
  };
  int before = 0;
  int after = 0;
  int both = 0;
  for (int v = 0; v < static_cast<int>(model.activity.size()); ++v) {
    const int was = is_in(v, r, handover.begin - 1) && is_in(v, kBackground, handover.end) ? 1 : 0;
    const int is = is_in(v, s, handover.end) ? 1 : 0;
    before += was;
    after += is;
    both += was * is;
  }
  return 2 * both > std::max(before, after);
}

}  // namespace

std::optional<Regrouping> succession(const TimedModel& timed) {
  const std::vector<int> living = timed.model.living();
  std::vector<Run> spans;
  spans.reserve(living.size());
  for (const int r : living) spans.push_back(timed.lifespan(r));
  for (std::size_t a = 0; a < living.size(); ++a) {
    for (std::size_t b = 0; b < living.size(); ++b) {
      const int r = living[a];
      const int s = living[b];
      if (spans[a].begin >= spans[b].begin || spans[a].end >= spans[b].end) continue;
      const auto [from, to] = std::minmax(spans[a].end, spans[b].begin);
      if (!succeeds(timed.model, r, s, {from, to})) continue;
      return {{[=](TimedModel& each) { each.merge(s, r); }, {s, r}, 0, 0}};
    }
  }
  return std::nullopt;
}

Regroupings lives(const TimedModel& timed) {
  const Model& model = timed.model;
  const int slices = timed.times->slices();
  Regroupings found;
  for (const int r : model.living()) {
    const Community& community = model.communities[r];
    if (community.ratio.empty()) continue;
    const std::vector<double>& shares = community.exposure.shares(*model.record);
    const Run life = busiest_stretch(community, shares);
    double share = 0;
    double links = 0;
    for (int k = life.begin; k < life.end; ++k) {
      share += shares[k];
      links += community.counts[k];
    }
    if (life.end - life.begin == slices || !(share > 0)) continue;
    const double promise = -links * std::log(share) - (community.episodes - links) -
                           profile_evidence(community.counts, shares, community.level) -
                           life_length(slices);
    const auto apply = [=](TimedModel& each) {
      each.forget_profile(r);
      each.model.communities[r].life = life;
      each.model.communities[r].rate /= share;
    };
    found.push_back({apply, {r, r}, promise, life_length(slices)});
  }
  return found;
}

}  // namespace ntf::negbin
