#include "core/search/descent.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/counts/estimate.h"
#include "core/search/reassign.h"

namespace ntf::negbin {
namespace {

// A trial is given up when this many steps like its last would not bring it to a gain.
constexpr double kPatience = 4;
constexpr int kMostIterations = 200;
constexpr int kMostSweeps = 30;
constexpr double kNoBar = -std::numeric_limits<double>::infinity();

}  // namespace

// A tenth of a nat is a likelihood ratio of 1.1. Sums over many pairs are given more room.
double Descent::tolerance() const {
  return 0.1 + 1e-5 * static_cast<double>(trial_.likelihood().pairs());
}

// EM, until it converges or cannot reach a gain of `bar`.
double Descent::converge(const double bar) {
  const double enough = model_.description_length - goal;
  double gain = trial_.evaluate();
  converged_ = true;
  for (int iteration = 0; iteration < kMostIterations; ++iteration) {
    team_.stop().check();
    ++iterations_;
    ++watch_.iterations;
    maximise(trial_, (iteration & (iteration + 1)) == 0);
    const double last = std::exchange(gain, trial_.evaluate());
    const double step = std::abs(gain - last);
    if (!(step > tolerance()) || gain + kPatience * step < bar || gain > enough) return gain;
  }
  converged_ = false;
  return gain;
}

// EM and moves of vertices in turn.
double Descent::improve(const double bar, const bool overlap) {
  const double enough = model_.description_length - goal;
  double gain = converge(bar);
  for (int sweep = 0; sweep < kMostSweeps && !(gain > enough); ++sweep) {
    if (reassign(trial_, overlap, team_) == 0) break;
    const double last = std::exchange(gain, converge(bar));
    if (!(gain - last > tolerance()) || gain + kPatience * (gain - last) < bar) break;
  }
  return gain;
}

void Descent::keep() {
  fitted_ = trial_.whole();
  trial_.keep();
  watch_.rank = model_.rank();
  if (watch_.kept) watch_.kept(model_);
}

void Descent::keep_if(const bool better) {
  if (better) {
    keep();
  } else {
    trial_.undo();
  }
}

// A change must not be credited with what refitting alone would gain.
void Descent::open(const Change& change) {
  Vertices region;
  const auto include = [&](const Vertices& more) {
    region.insert(region.end(), more.begin(), more.end());
  };
  for (const int r : change.removed) include(model_.communities[r].members);
  for (const Proposal& each : change.added) include(each.members);
  trial_.open(region);
  if (fitted_ || !trial_.whole()) return;
  keep_if(converge(kNoBar) > 0);
  fitted_ = true;
  trial_.open_whole();
}

void Descent::apply(const Change& change) {
  for (const int r : change.removed) trial_.remove(r);
  int r = static_cast<int>(model_.communities.size());
  for (const Proposal& each : change.added) trial_.add(each.members, 1);
  trial_.weigh();
  for (const Proposal& each : change.added) {
    Community& community = model_.communities[r++];
    fit_profile(*model_.record, each.counts, true, community);
    community.exposure.refresh(*model_.record, community.ratio);
    const double episodes = std::accumulate(each.counts.begin(), each.counts.end(), 0.5);
    const double exposure = model_.recurrence * community.exposure.total();
    community.rate = exposure > 0 ? episodes / exposure : model_.communities[kBackground].rate;
  }
}

bool Descent::attempt(const Change& change) {
  open(change);
  apply(change);
  const bool better = improve(0, change.removed.empty()) > tolerance();
  keep_if(better);
  return better;
}

double Descent::appraise(const Change& change) {
  open(change);
  apply(change);
  const double gain = converge(kNoBar);
  trial_.undo();
  return gain;
}

void Descent::impose(const Change& change) {
  trial_.open_whole();
  apply(change);
  converge(kNoBar);
  keep();
}

void Descent::polish(const bool overlap) {
  trial_.open_whole();
  keep_if(improve(kNoBar, overlap) > 0);
  fitted_ = true;
}

}  // namespace ntf::negbin
