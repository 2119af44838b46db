#include "core/timeline/paths.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "core/timeline/trellis.h"

namespace ntf::negbin {
namespace {

// A node tries this many new second memberships in a sweep, the most promising.
constexpr std::size_t kNewSeconds = 2;
// Two histories that differ only in which community is called first gain the same, but for
// rounding.
constexpr double kRounding = 0.01;

std::vector<int> without(std::vector<int> all, const int one) {
  all.erase(std::find(all.begin(), all.end(), one));
  return all;
}

// The other sets of second memberships that are worth a path.
std::vector<std::vector<int>> alternatives(const Trellis& trellis, const History& history,
                                           const bool overlap) {
  std::vector<std::vector<int>> sets;
  for (const int r : history.seconds) sets.push_back(without(history.seconds, r));
  if (history.seconds.size() > 1) sets.emplace_back();
  std::vector<std::pair<double, int>> gains;
  const std::vector<double> promises = overlap ? trellis.promises() : std::vector<double>();
  for (std::size_t state = 1; state < promises.size(); ++state) {
    const int r = trellis.candidates()[state];
    if (promises[state] > 0 && !history.has_second(r)) gains.emplace_back(promises[state], r);
  }
  std::sort(gains.begin(), gains.end(), std::greater<>());
  gains.resize(std::min(gains.size(), kNewSeconds));
  for (const auto& each : gains) sets.emplace_back(history.seconds).push_back(each.second);
  return sets;
}

}  // namespace

bool revise_paths(TimedModel& timed, const bool overlap, const StopFlag& stop) {
  Evidence evidence(timed);
  const MoveCode moves = timed.moves();
  Trellis trellis(timed, evidence, moves, 0);
  bool changed = false;
  for (const int i : timed.times->linked) {
    stop.check();
    History& history = timed.histories[i];
    trellis.open(i);
    History best = history;
    std::vector<std::vector<int>> others = alternatives(trellis, history, overlap);
    double most = others.empty() ? 0 : trellis.gain(history.seconds);
    for (std::vector<int>& seconds : others) {
      const double gain = trellis.gain(seconds);
      if (gain <= most + kRounding) continue;
      most = gain;
      best.seconds = std::move(seconds);
    }
    best.first = trellis.best(best.seconds);
    if (best.first == history.first && best.seconds == history.seconds) continue;
    history = std::move(best);
    evidence.update(i);
    changed = true;
  }
  return changed;
}

void unfold_overlaps(TimedModel& timed, const StopFlag& stop) {
  const Evidence evidence(timed);
  const MoveCode moves = timed.moves();
  Trellis trellis(timed, evidence, moves, 1.0 / timed.times->slices());
  for (const int i : timed.times->linked) {
    stop.check();
    trellis.open(i);
    timed.histories[i].first = trellis.best({});
    timed.histories[i].seconds.clear();
  }
}

void draw_paths(TimedModel& timed, Evidence& evidence, const double change, Random& random,
                const StopFlag& stop) {
  const MoveCode moves = timed.moves();
  Trellis trellis(timed, evidence, moves, change);
  for (const int i : timed.times->linked) {
    stop.check();
    trellis.open(i);
    timed.histories[i].first = trellis.draw(timed.histories[i].seconds, random);
    evidence.update(i);
  }
  timed.reweigh();
  evidence.refresh();
}

std::vector<std::vector<double>> second_probabilities(const TimedModel& timed) {
  const Evidence evidence(timed);
  const MoveCode moves = timed.moves();
  Trellis trellis(timed, evidence, moves, 0);
  std::vector<std::vector<double>> probabilities(timed.histories.size());
  for (const int i : timed.times->linked) {
    const std::vector<int>& seconds = timed.histories[i].seconds;
    if (seconds.empty()) continue;
    trellis.open(i);
    const double with = trellis.gain(seconds);
    for (const int r : seconds) {
      probabilities[i].push_back(1 / (1 + std::exp(trellis.gain(without(seconds, r)) - with)));
    }
  }
  return probabilities;
}

}  // namespace ntf::negbin
