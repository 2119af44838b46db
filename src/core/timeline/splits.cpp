#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <utility>

#include "core/counts/special.h"
#include "core/search/subgraph.h"
#include "core/timeline/contrast.h"
#include "core/timeline/regroupings.h"

namespace ntf::negbin {
namespace {

// A sparse random graph has no 3-core, so periods too short to show groups cost little.
constexpr int kSplitCore = 3;
constexpr double kHopeless = -std::numeric_limits<double>::infinity();

// Some of the nodes that are ever in a community, each with a part.
struct Division {
  std::map<int, int> part;
  std::size_t parts = 0;
  double naming = 0;   // The nats that say who is in which.
  double between = 0;  // The weight of the links between the parts.
  double promise = kHopeless;
};

// The links within each of the `sources`.
std::vector<SharedLinks> inner_links(const TimedModel& timed, const Evidence& evidence,
                                     const std::vector<int>& sources) {
  const NodeTimes& times = *timed.times;
  std::vector<SharedLinks> links(timed.model.communities.size());
  std::vector<char> wanted(links.size(), 0);
  for (const int r : sources) wanted[r] = 1;
  evidence.each_link([&](int v, int w, int link) {
    const int r = evidence.first(times.ends[link][0]);
    if (wanted[r] == 0 || r != evidence.first(times.ends[link][1])) return;
    links[r].push_back(
        {v, w, times.network.slice_at(link), static_cast<float>(evidence.weight(link))});
  });
  return links;
}

std::vector<double> gains_of(const TimedModel& timed, const Evidence& evidence, const int source,
                             const SharedLinks& links, const Division& division) {
  const NodeTimes& times = *timed.times;
  Contrast contrast(timed, division.parts);
  std::vector<int> part(times.network.vertices(), kNone);
  for (const auto& each : division.part) {
    contrast.enter(each.first, source, each.second);
    times.each_vertex(each.first, [&](int v) { part[v] = each.second; });
  }
  for (const SharedLink& link : links) {
    if (part[link.from] == kNone || part[link.to] == kNone) continue;
    contrast.add_link(link.slice, part[link.from] == part[link.to], link.weight);
  }
  return contrast.gains(evidence, source == kUnassigned);
}

// The parts come in order of size. It promises what they would gain in the subgraph's period.
Division division_of(const NodeTimes& times, const Subgraph& subgraph, const Partition& partition) {
  const Graph& graph = subgraph.graph;
  const int parts = 1 + *std::max_element(partition.begin(), partition.end());
  std::vector<std::array<double, 2>> strength(parts, {0, 0});
  std::vector<double> size(parts, 0);
  double within = 0;
  double all = 0;
  for (int v = 0; v < graph.size(); ++v) {
    ++size[partition[v]];
    for (const int side : {0, 1}) strength[partition[v]][side] += graph.strength[v][side];
    for (std::size_t at = graph.start[v]; at < graph.start[v + 1]; ++at) {
      all += graph.arcs[at].weight / 2;
      if (partition[graph.arcs[at].to] == partition[v]) within += graph.arcs[at].weight / 2;
    }
  }
  std::array<double, 2> total{};
  double products = 0;
  Division division;
  for (int p = 0; p < parts; ++p) {
    products += strength[p][0] * strength[p][1];
    for (const int side : {0, 1}) total[side] += strength[p][side];
    division.naming -= log_ratio(size[p], graph.size());
  }
  const double expected = all * products / (total[0] * total[1]);
  division.parts = parts;
  division.between = all - within;
  if (parts > 1) {
    division.promise =
        log_ratio(within, expected) + log_ratio(all - within, all - expected) - division.naming;
  }
  std::vector<int> order(parts);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return size[a] > size[b]; });
  std::vector<int> place(parts);
  for (int p = 0; p < parts; ++p) place[order[p]] = p;
  for (int v = 0; v < graph.size(); ++v) {
    division.part.emplace(times.node_of(subgraph.vertices[v]), place[partition[v]]);
  }
  return division;
}

class Splitter {
 public:
  Splitter(const TimedModel& timed, const Evidence& evidence, Random& random, const StopFlag& stop)
      : timed_(timed),
        evidence_(evidence),
        random_(random),
        stop_(stop),
        scratch_(timed.model.activity.size(), kNone) {}

  // The best division of any period, at each scale of time until the periods are too short.
  void propose(const int source, const SharedLinks& links, Regroupings& found) {
    const std::size_t slices = timed_.times->network.slices();
    double most = 0;
    for (std::size_t periods = 1; periods < 2 * slices; periods *= 2) {
      Division best;
      for (const SharedLinks& period : cut_in_time(links, slices, periods, stop_)) {
        Division division = divide(period, kSplitCore);
        if (division.promise > best.promise) best = std::move(division);
      }
      if (best.parts == 0 || (most > 0 && best.promise < most / 4)) return;
      most = std::max(most, best.promise);
      if (best.promise <= 0) continue;
      const double cost = best.naming / 2 + collective_length(timed_);
      const Stretches when = best_stretches(gains_of(timed_, evidence_, source, links, best), cost);
      if (when.runs.empty()) continue;
      const double promise = when.gain - best.naming / 2;
      found.push_back(regrouping(source, best, when.runs, promise));
    }
  }

  // Bridges would also pay for the circles within a group, and for theirs in turn. So parts that
  // need them must be groups in their own right: most of their links stay within them, and most of
  // the rest leave the community, of whose members' links `outside` do so.
  void propose_bridged(const int source, SharedLinks links, const double outside,
                       Regroupings& found) {
    for (SharedLink& link : links) link.weight = 1;
    const Division division = divide(links, kSplitCore);
    if (division.parts < 2 || division.promise <= 0) return;
    const double between = 2 * division.between;
    const double within = 2 * static_cast<double>(links.size()) - between;
    if (within <= between + outside || outside <= between) return;
    Regrouping split = regrouping(source, division, {timed_.times->always()}, division.promise);
    split.stake += division.promise;
    split.apply = [apply = split.apply](TimedModel& timed) {
      apply(timed);
      build_bridges(timed);
    };
    found.push_back(std::move(split));
  }

  // The background can stand in for a single group, whose members then look unassigned and busy.
  // So the connected cores of the unassigned are proposed whole.
  void collect(const SharedLinks& links, Regroupings& found) {
    const Subgraph core(timed_.times->network, links, kSplitCore, scratch_, stop_);
    if (core.vertices.empty()) return;
    const Division division = division_of(*timed_.times, core, components(core.graph));
    if (division.part.size() == timed_.times->linked.size() && division.parts == 1) return;
    Regrouping all = regrouping(kUnassigned, division, {timed_.times->always()}, 0);
    all.stake = core.weight;
    found.push_back(std::move(all));
  }

  // The parts of one of the shortest periods in which most nodes have a few links, for all time.
  std::optional<Regrouping> guess(const SharedLinks& links) {
    const std::size_t slices = timed_.times->network.slices();
    Division best;
    for (std::size_t periods = 2; periods < 2 * slices; periods *= 2) {
      const std::vector<SharedLinks> cut = cut_in_time(links, slices, periods, stop_);
      const auto fewer = [](const auto& a, const auto& b) { return a.size() < b.size(); };
      Division division = divide(*std::max_element(cut.begin(), cut.end(), fewer), kSplitCore);
      if (2 * division.part.size() <= timed_.times->linked.size()) break;
      best = std::move(division);
    }
    if (best.parts < 2) return std::nullopt;
    return regrouping(kUnassigned, best, {timed_.times->always()}, 0);
  }

  // The largest part against the rest.
  void force(const int source, const SharedLinks& links, Regroupings& found) {
    Division division = divide(links, 1);
    if (division.parts < 2) return;
    for (auto& each : division.part) each.second = each.second == 0 ? 1 : 0;
    division.parts = 2;
    found.push_back(regrouping(source, division, {timed_.times->always()}, division.promise, true));
  }

 private:
  Division divide(const SharedLinks& links, const int core) {
    const Subgraph subgraph(timed_.times->network, links, core, scratch_, stop_);
    Division best;
    if (subgraph.vertices.empty()) return best;
    const std::vector<Partition> levels = louvain(subgraph.graph, 1, random_, stop_);
    return levels.empty() ? best : division_of(*timed_.times, subgraph, levels.back());
  }

  // Part 0 stays where it is, unless that is with the unassigned and all may go.
  static Regrouping regrouping(const int source, const Division& division, const Runs& when,
                               const double promise, const bool one = false) {
    const auto apply = [=](TimedModel& timed) {
      std::vector<int> numbers;
      for (std::size_t p = 0; p < division.parts; ++p) {
        const bool stays = p == 0 && (source != kUnassigned || one);
        numbers.push_back(stays ? source : timed.open_community(source));
      }
      if (source != kUnassigned) timed.forget_profile(source);
      for (const auto& [node, part] : division.part) {
        Path& path = timed.histories[node].first;
        for (const Run& run : when) {
          path = relabel(path, run, source, numbers[part], timed.times->slices());
        }
      }
    };
    return {apply, {source, source}, promise, 2 * division.naming};
  }

  const TimedModel& timed_;
  const Evidence& evidence_;
  Random& random_;
  const StopFlag& stop_;
  std::vector<int> scratch_;
};

// Those who go `from` one community `to` another on the way into a slice.
struct Flow {
  int slice;
  int from;
  int to;
};

// After a merge they stay in the community that they left, and before a split they are in the new
// one already, for as long as that gains most.
void postpone(const TimedModel& timed, const Evidence& evidence, const Flow& flow, const bool merge,
              const SharedLinks& links, Regroupings& found) {
  const int source = merge ? flow.to : flow.from;
  const int target = merge ? flow.from : flow.to;
  const int edge = merge ? flow.slice : flow.slice - 1;
  Division division{{}, 2};
  std::vector<int> movers;
  for (const int i : timed.times->linked) {
    const Path& path = timed.histories[i].first;
    if (community_at(path, edge) != source) continue;
    const bool moves = community_at(path, merge ? edge - 1 : edge + 1) == target;
    division.part.emplace(i, moves ? 1 : 0);
    if (moves) movers.push_back(i);
  }
  const std::vector<double> gains = gains_of(timed, evidence, source, links, division);
  const int slices = timed.times->slices();
  double sum = 0;
  Stretches best;
  for (int k = edge; k >= 0 && k < slices; k += merge ? 1 : -1) {
    sum += gains[k];
    if (sum > best.gain) best = {{{std::min(k, edge), std::max(k, edge) + 1}}, sum};
  }
  if (best.runs.empty()) return;
  const auto apply = [=](TimedModel& each) {
    for (const int i : movers) {
      Path& path = each.histories[i].first;
      path = relabel(path, best.runs[0], source, target, slices);
    }
    each.forget_profile(source);
    each.forget_profile(target);
  };
  found.push_back(
      {apply, {source, target}, best.gain, best.gain + static_cast<double>(movers.size())});
}

}  // namespace

Regroupings splits(const TimedModel& timed, const Evidence& evidence,
                   const std::vector<int>& sources, const bool forced, Random& random,
                   const StopFlag& stop) {
  const std::vector<SharedLinks> links = inner_links(timed, evidence, sources);
  Splitter splitter(timed, evidence, random, stop);
  Regroupings found;
  for (const int r : sources) {
    if (links[r].empty()) continue;
    if (forced) {
      splitter.force(r, links[r], found);
    } else {
      splitter.propose(r, links[r], found);
      if (r == kUnassigned) splitter.collect(links[r], found);
    }
  }
  return found;
}

std::optional<Regrouping> first_guess(const TimedModel& timed, Random& random,
                                      const StopFlag& stop) {
  const Evidence evidence(timed);
  return Splitter(timed, evidence, random, stop)
      .guess(inner_links(timed, evidence, {kUnassigned})[kUnassigned]);
}

Regroupings bridged_splits(const TimedModel& timed, const Evidence& evidence, Random& random,
                           const StopFlag& stop) {
  const NodeTimes& times = *timed.times;
  const std::vector<int> living = timed.model.living();
  const std::vector<SharedLinks> links = inner_links(timed, evidence, living);
  std::vector<double> outside(links.size(), 0);
  evidence.each_link([&](int /*v*/, int /*w*/, int link) {
    const int r = evidence.first(times.ends[link][0]);
    const int s = evidence.first(times.ends[link][1]);
    if (r == s) return;
    ++outside[r];
    ++outside[s];
  });
  Splitter splitter(timed, evidence, random, stop);
  Regroupings found;
  for (const int r : living) splitter.propose_bridged(r, links[r], outside[r], found);
  return found;
}

Regroupings postponements(const TimedModel& timed, const Evidence& evidence) {
  const MoveCode moves = timed.moves();
  const std::vector<int> living = timed.model.living();
  const std::vector<SharedLinks> links = inner_links(timed, evidence, living);
  Regroupings found;
  for (const int r : living) {
    for (const MoveCode::Cohort& cohort : moves.collective(r)) {
      for (const auto& [s, leavers] : cohort.destinations) {
        if (s == kUnassigned || leavers < kFewestMembers) continue;
        const Flow flow{cohort.slice, r, s};
        if (!moves.exists(r, flow.slice)) postpone(timed, evidence, flow, true, links[s], found);
        if (!moves.exists(s, flow.slice - 1))
          postpone(timed, evidence, flow, false, links[r], found);
      }
    }
  }
  return found;
}

}  // namespace ntf::negbin
