#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "core/counts/special.h"
#include "core/timeline/regroupings.h"

namespace ntf::negbin {
namespace {

// About what it takes to name a bridge and to state its rate.
double bridge_length(const TimedModel& timed, const double episodes) {
  return 2 * std::log1p(static_cast<double>(timed.model.rank())) + community_length(0, episodes);
}

struct Closeness {
  std::vector<std::pair<int, int>> pairs;
  double promise = 0;
};

// The pairs with no bridge whose links exceed what each slice's links between communities predict.
Closeness close_pairs(const TimedModel& timed) {
  const NodeTimes& times = *timed.times;
  const Network& network = times.network;
  const std::size_t numbers = timed.model.communities.size();
  std::vector<int> first(times.node.size());
  for (std::size_t at = 0; at < first.size(); ++at) {
    first[at] = community_at(timed.histories[times.node[at]].first, times.slice[at]);
  }
  std::vector<std::map<int, double>> between(numbers);
  std::vector<std::vector<double>> ends(numbers);  // By community and slice.
  network.each_pair([&](int /*v*/, const Network::Edge& edge, const Network::Links& links) {
    for (int link = links.begin; link < links.end; ++link) {
      const auto [r, s] = std::minmax(first[times.ends[link][0]], first[times.ends[link][1]]);
      if (r == s) continue;
      const double weight = timed.model.record->weight_of(edge) * network.count_at(link);
      if (r != kUnassigned) between[r][s] += weight;
      for (const int end : {r, s}) {
        ends[end].resize(network.slices(), 0);
        ends[end][network.slice_at(link)] += weight;
      }
    }
  });
  std::vector<double> total(network.slices(), 0);
  for (const std::vector<double>& own : ends) {
    std::transform(own.begin(), own.end(), total.begin(), total.begin(), std::plus<>());
  }
  for (const Community& community : timed.model.communities) {
    if (const auto& two = community.bridged) between[(*two)[0]].erase((*two)[1]);
  }
  Closeness close;
  for (int r = 1; r < static_cast<int>(numbers); ++r) {
    for (const auto& [s, links] : between[r]) {
      double expected = 0;
      for (std::size_t k = 0; k < total.size(); ++k) {
        // None of these links lies within a community.
        const double others = total[k] - std::max(ends[r][k], ends[s][k]);
        if (others > 0) expected += ends[r][k] * ends[s][k] / others;
      }
      const double gain =
          log_ratio(links, expected) - links + expected - bridge_length(timed, links);
      if (links <= expected || gain <= 0) continue;
      close.pairs.emplace_back(r, s);
      close.promise += gain;
    }
  }
  return close;
}

}  // namespace

void build_bridges(TimedModel& timed) {
  for (const auto& [r, s] : close_pairs(timed).pairs) timed.open_bridge(r, s);
}

Regroupings bridgings(const TimedModel& timed) {
  Regroupings found;
  const double promise = close_pairs(timed).promise;
  if (promise > 0) found.push_back({build_bridges, {kUnassigned, kUnassigned}, promise, promise});
  for (const int b : timed.model.bridges()) {
    const double saving = bridge_length(timed, timed.model.communities[b].episodes);
    const auto remove = [b](TimedModel& each) { each.model.communities[b] = Community(); };
    found.push_back({remove, {b, b}, saving - gain_over_background(timed, b), 2 * saving});
  }
  return found;
}

}  // namespace ntf::negbin
