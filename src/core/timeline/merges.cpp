#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "core/counts/special.h"
#include "core/timeline/contrast.h"
#include "core/timeline/regroupings.h"

namespace ntf::negbin {
namespace {

// A community is paired with this many others for their links, and as many for their members.
constexpr std::size_t kNeighbours = 3;

using Pair = std::pair<int, int>;  // The lower number first.

Pair pair_of(const int r, const int s) { return std::minmax(r, s); }

// How far each pair of communities is from being one.
struct Ties {
  Ties(const TimedModel& timed, const Evidence& evidence);
  std::set<Pair> closest(std::size_t numbers) const;

  std::map<Pair, double> density;  // Their links over the product of their own.
  std::map<Pair, double> shared;   // The nodes that are ever in both.
  std::map<Pair, double> saving;   // The nats that their members' moves between them cost.
};

Ties::Ties(const TimedModel& timed, const Evidence& evidence) {
  const NodeTimes& times = *timed.times;
  std::vector<double> volume(timed.model.communities.size(), 0);
  std::vector<std::map<int, double>> between(volume.size());
  evidence.each_link([&](int /*v*/, int /*w*/, int link) {
    const auto [r, s] =
        pair_of(evidence.first(times.ends[link][0]), evidence.first(times.ends[link][1]));
    volume[r] += evidence.weight(link);
    volume[s] += evidence.weight(link);
    if (r != s && r != kUnassigned) between[r][s] += evidence.weight(link);
  });
  for (int r = 1; r < static_cast<int>(between.size()); ++r) {
    for (const auto& [s, links] : between[r]) density[{r, s}] = links / (volume[r] * volume[s]);
  }
  const MoveCode moves = timed.moves();
  for (const int i : times.linked) {
    const Path& path = timed.histories[i].first;
    for (std::size_t at = 1; at < path.size(); ++at) {
      const int from = path[at - 1].community;
      saving[pair_of(from, path[at].community)] -= std::log(moves.chance(from, path[at].community));
    }
    const std::vector<Membership>& own = timed.model.memberships[times.any_vertex(i)];
    for (std::size_t a = 0; a < own.size(); ++a) {
      if (timed.model.communities[own[a].community].bridged) break;  // They come last.
      for (std::size_t b = 0; b < a; ++b) ++shared[pair_of(own[a].community, own[b].community)];
    }
  }
  for (const int r : timed.model.living()) {
    for (const MoveCode::Cohort& cohort : moves.collective(r)) {
      for (const auto& [s, leavers] : cohort.destinations) {
        saving[pair_of(r, s)] += leavers * std::log(moves.chance(r, s)) + collective_length(timed) -
                                 leavers * std::log(leavers / cohort.nodes);
      }
    }
  }
}

std::set<Pair> Ties::closest(const std::size_t numbers) const {
  std::set<Pair> pairs;
  for (const std::map<Pair, double>* measure : {&density, &shared}) {
    std::vector<std::vector<std::pair<double, int>>> others(numbers);
    for (const auto& [pair, value] : *measure) {
      others[pair.first].emplace_back(-value, pair.second);
      others[pair.second].emplace_back(-value, pair.first);
    }
    for (int r = 1; r < static_cast<int>(numbers); ++r) {
      std::sort(others[r].begin(), others[r].end());
      others[r].resize(std::min(others[r].size(), kNeighbours));
      for (const auto& each : others[r]) pairs.insert(pair_of(r, each.second));
    }
  }
  return pairs;
}

// By slice: the nats that each pair gains as two communities.
std::map<Pair, std::vector<double>> gains_apart(const TimedModel& timed, const Evidence& evidence,
                                                const std::set<Pair>& pairs) {
  const NodeTimes& times = *timed.times;
  const std::size_t numbers = timed.model.communities.size();
  std::vector<std::vector<double>> within(numbers, std::vector<double>(times.slices(), 0));
  std::map<Pair, std::vector<double>> result;  // The links between them, at first.
  for (const Pair& pair : pairs) result[pair].assign(times.slices(), 0);
  evidence.each_link([&](int /*v*/, int /*w*/, int link) {
    const Pair pair =
        pair_of(evidence.first(times.ends[link][0]), evidence.first(times.ends[link][1]));
    const int k = times.network.slice_at(link);
    if (pair.first == pair.second) {
      within[pair.first][k] += evidence.weight(link);
    } else if (const auto found = result.find(pair); found != result.end()) {
      found->second[k] += evidence.weight(link);
    }
  });
  for (auto& [pair, values] : result) {
    Contrast contrast(timed, 2);
    for (const int r : {pair.first, pair.second}) {
      for (const int v : timed.model.communities[r].members) {
        const int node = times.node_of(v);
        if (times.any_vertex(node) == v) contrast.enter(node, r, r == pair.first ? 0 : 1);
      }
    }
    for (int k = 0; k < times.slices(); ++k) {
      contrast.add_link(k, false, values[k]);
      contrast.add_link(k, true, within[pair.first][k] + within[pair.second][k]);
    }
    const std::vector<int>& bridges = timed.bridges_of[pair.first];
    const auto joins = [&, other = pair.second](int b) { return timed.ends_of(b)[1] == other; };
    values = contrast.gains(evidence, std::any_of(bridges.begin(), bridges.end(), joins));
  }
  return result;
}

void merge_during(TimedModel& timed, const int from, const int into, const Runs& when) {
  for (History& history : timed.histories) {
    if (!history.has_first(from)) continue;
    for (const Run& run : when) {
      history.first = relabel(history.first, run, from, into, timed.times->slices());
    }
  }
  timed.forget_profile(into);
}

// What it takes to say who is in a community.
double naming_length(const TimedModel& timed, const int r) {
  const auto members = static_cast<double>(timed.model.communities[r].members.size());
  return members * (1 + std::log(timed.times->network.vertices() / members));
}

}  // namespace

Regroupings merges(const TimedModel& timed, const Evidence& evidence, const bool partial) {
  Ties ties(timed, evidence);
  const std::vector<Community>& communities = timed.model.communities;
  const MoveCode moves = timed.moves();
  const Run always = timed.times->always();
  const double cost = collective_length(timed);
  std::set<Pair> pairs = ties.closest(communities.size());
  const std::vector<int> living = timed.model.living();
  if (pairs.empty() && living.size() > 1) pairs.insert({living[0], living[1]});
  Regroupings found;
  for (auto& [pair, gains] : gains_apart(timed, evidence, pairs)) {
    const bool keeps_first = communities[pair.first].episodes >= communities[pair.second].episodes;
    const int into = keeps_first ? pair.first : pair.second;
    const int from = keeps_first ? pair.second : pair.first;
    // Who is in which of the two at first need no longer be said.
    const double a = moves.holders(from, 0);
    const double b = moves.holders(into, 0);
    const double naming = -log_ratio(a, a + b) - log_ratio(b, a + b);
    for (double& gain : gains) gain = -gain;
    const double saving = naming + ties.saving[pair] + cost;
    const double promise = std::accumulate(gains.begin(), gains.end(), saving);
    found.push_back(
        {[=](TimedModel& each) { each.merge(from, into); }, {from, into}, promise, saving});
    if (!partial) continue;
    // Where one of them is empty they are merged already, and an end there costs nothing new.
    for (int k = 0; k < always.end; ++k) {
      if (moves.active(from, k) == 0 || moves.active(into, k) == 0) gains[k] = 0;
    }
    const Stretches best = best_stretches(gains, cost / 2);
    const bool whole = best.runs.size() == 1 && best.runs[0].end - best.runs[0].begin == always.end;
    if (best.gain <= 0 || whole) continue;
    // The one that has the members of both for longer keeps its number.
    int lead = 0;
    for (const Run& run : best.runs) {
      for (int k = run.begin; k < run.end; ++k)
        lead += moves.holders(into, k) - moves.holders(from, k);
    }
    const Pair way = lead >= 0 ? Pair{from, into} : Pair{into, from};
    found.push_back(
        {[=](TimedModel& each) { merge_during(each, way.first, way.second, best.runs); },
         {into, from},
         best.gain,
         best.gain});
  }
  return found;
}

Regroupings exchanges(const TimedModel& timed) {
  const MoveCode moves = timed.moves();
  Regroupings found;
  for (const int r : timed.model.living()) {
    for (const MoveCode::Cohort& cohort : moves.collective(r)) {
      for (const auto& [to, leavers] : cohort.destinations) {
        const int s = to;
        const int k = cohort.slice;
        const bool most = 2 * leavers > std::max<double>(cohort.nodes, moves.active(s, k));
        if (s == kUnassigned || !most) continue;
        const auto apply = [=](TimedModel& each) {
          const int slices = each.times->slices();
          for (History& history : each.histories) {
            history.first = relabel(history.first, {k, slices}, r, kNone, slices);
            history.first = relabel(history.first, {k, slices}, s, r, slices);
            history.first = relabel(history.first, {k, slices}, kNone, s, slices);
          }
          each.forget_profile(r);
          each.forget_profile(s);
        };
        found.push_back({apply, {r, s}, collective_length(timed), 0});
      }
    }
  }
  return found;
}

double gain_over_background(const TimedModel& timed, const int r) {
  const Community& community = timed.model.communities[r];
  double gain = 0;
  for (int k = 0; k < timed.times->slices(); ++k) {
    const double ratio =
        community.intensity_at(k) / timed.model.communities[kBackground].intensity_at(k);
    gain += community.counts[k] * ((1 + 1 / ratio) * std::log1p(ratio) - 1);
  }
  return gain;
}

Regroupings removals(const TimedModel& timed) {
  Regroupings found;
  for (const int r : timed.model.living()) {
    const auto remove = [r](TimedModel& each) {
      for (History& history : each.histories) {
        std::vector<int>& seconds = history.seconds;
        seconds.erase(std::remove(seconds.begin(), seconds.end(), r), seconds.end());
        history.first = skip(history.first, r);
      }
    };
    const double saving = naming_length(timed, r) + 2 * collective_length(timed);
    found.push_back({remove, {r, r}, saving - gain_over_background(timed, r), 2 * saving});
  }
  return found;
}

}  // namespace ntf::negbin
