#include "core/timeline/absences.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/counts/episodes.h"

namespace ntf::negbin {
namespace {

// The episodes expected of a node in a run of slices, were it present.
double expected_in(const TimedModel& timed, const int node, const Run& run) {
  const History& history = timed.histories[node];
  double sum = 0;
  for (const Run& observed : timed.model.record->presence.of(timed.times->any_vertex(node))) {
    const Run part{std::max(run.begin, observed.begin), std::min(run.end, observed.end)};
    if (part.begin >= part.end) continue;
    sum += Expectation(timed, node, kBackground).during(part);
    for (const int r : history.seconds) sum += Expectation(timed, node, r).during(part);
    each_spell(history.first, part, [&](const Run& spell, int r) {
      if (r != kUnassigned) sum += Expectation(timed, node, r).during(spell);
    });
  }
  return sum;
}

// Calls decide(silence, absent) for each, which returns whether it is to be an absence. A node's
// activity rises with each of its absences, since its episodes then have less time.
template <typename Decide>
void each_silence(const TimedModel& timed, const Decide& decide) {
  const NodeTimes& times = *timed.times;
  const double weight = Episodes::of(timed.model).observed_share;
  PresenceCode code = PresenceCode::of(timed.histories, times);
  for (const int i : times.linked) {
    const Runs& present = timed.histories[i].present;
    double exposure = 0;
    for (const Run& run : present) exposure += expected_in(timed, i, run);
    const double episodes = weight * exposure;
    for (int at = times.start[i]; at <= times.start[i + 1]; ++at) {
      const Run run{at == times.start[i] ? 0 : times.slice[at - 1] + 1,
                    at == times.start[i + 1] ? times.slices() : times.slice[at]};
      if (run.begin == run.end) continue;
      const bool absent = !covers(present, run.begin);
      const double own = expected_in(timed, i, run);
      const double rest = absent ? exposure : exposure - own;
      if (!(rest > 0)) continue;
      const double fit = episodes * std::log1p(own / rest);
      // Most silences are too short to pay for their departure alone.
      if (!absent && fit < -std::log(code.departures.chance()) / 2) continue;
      if (absent) code.add(run, times.slices(), -1);
      PresenceCode with = code;
      with.add(run, times.slices(), 1);
      const bool kept = decide(Silence{i, run, fit - with.length() + code.length()}, absent);
      exposure = kept ? rest : rest + own;
      if (kept) code = with;
    }
  }
}

}  // namespace

std::vector<Silence> list_absences(const TimedModel& timed) {
  std::vector<Silence> absences;
  each_silence(timed, [&](const Silence& silence, bool absent) {
    if (absent) absences.push_back(silence);
    return absent;
  });
  return absences;
}

bool revise_absences(TimedModel& timed) {
  const NodeTimes& times = *timed.times;
  std::vector<Runs> present(timed.histories.size(), {times.always()});
  bool changed = false;
  each_silence(timed, [&](const Silence& silence, bool absent) {
    changed = changed || absent != (silence.gain > 0);
    if (silence.gain <= 0) return false;
    Runs& runs = present[silence.node];
    runs.back().end = silence.run.begin;
    if (silence.run.begin == 0) runs.pop_back();
    if (silence.run.end < times.slices()) runs.push_back({silence.run.end, times.slices()});
    return true;
  });
  for (const int i : times.linked) timed.histories[i].present = std::move(present[i]);
  return changed;
}

}  // namespace ntf::negbin
