#include "core/timeline/visits.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/timeline/ties.h"

namespace ntf {
namespace {

// What a link is worth if its pair had one in the step before: the chance that it is a fresh one,
// and not the same going on. Fresh links come as readily after a step's pause.
double worth_of_repeats(const Tensor& tensor, const std::vector<int>& step) {
  constexpr double kLeast = 0.1;
  double repeats = 0;
  double returns = 0;
  for (std::size_t p = 0; p < tensor.pairs(); ++p) {
    for (int e = tensor.pair_start[p] + 1; e < tensor.pair_start[p + 1]; ++e) {
      const int gap = step[tensor.slice[e]] - step[tensor.slice[e - 1]];
      repeats += gap == 1 ? 1 : 0;
      returns += gap == 2 ? 1 : 0;
    }
  }
  const auto links = static_cast<double>(tensor.links());
  return std::clamp((returns + 1) / (links - repeats) / ((repeats + 1) / links), kLeast, 1.0);
}

}  // namespace

// The links are dealt out in order of time, which leaves each node's ends sorted.
Visits::Visits(const Tensor& tensor, const StopFlag& stop) : first_visit(tensor.nodes + 1) {
  constexpr double kLightest = 1e-6;  // No step may be without weight.
  struct Link {
    std::uint32_t from;
    std::uint32_t to;
    float weight;
  };
  std::vector<std::size_t> first_link(tensor.slices + 1);
  double mean = 0;
  for (std::size_t e = 0; e < tensor.links(); ++e) {
    ++first_link[tensor.slice[e] + 1];
    mean += tensor.value_at(e) / static_cast<double>(tensor.links());
  }
  std::partial_sum(first_link.begin(), first_link.end(), first_link.begin());
  std::vector<int> step_of(tensor.slices);
  for (std::size_t k = 0; k < tensor.slices; ++k) {
    step_of[k] = static_cast<int>(steps());
    if (first_link[k + 1] > first_link[k]) slice.push_back(k);
  }
  const double repeat = worth_of_repeats(tensor, step_of);
  std::vector<Link> links(tensor.links());
  std::vector<std::uint32_t> next_end(tensor.nodes + 1);
  std::vector<std::size_t> next_link = first_link;
  const std::vector<double> shares = pair_shares(tensor, stop);
  for (std::size_t p = 0, from = 0; p < tensor.pairs(); ++p) {
    while (p >= static_cast<std::size_t>(tensor.row_start[from + 1])) ++from;
    const auto to = static_cast<std::uint32_t>(tensor.partner[p]);
    const double share = shares[p];
    const int last = tensor.pair_start[p + 1];
    int early = 0;
    for (int e = tensor.pair_start[p], begin = e, end = e; e < last; ++e) {
      // A tie says most when it forms. That is spread over the first quarter of a run of links, or
      // the few long ties that are forming would drown all those that last.
      if (e == end) {
        while (end < last && step_of[tensor.slice[end]] - step_of[tensor.slice[e]] == end - e)
          ++end;
        begin = e;
        early = 1 + (end - begin - 1) / 4;
      }
      const double worth = repeat + (e < begin + early ? (1 - repeat) / early : 0);
      // Logarithmic, since one long contact is not many chances of a stray one. It is 1 at the
      // mean.
      const double size = tensor.value == nullptr ? 1 : std::log2(1 + tensor.value[e] / mean);
      const auto weight = static_cast<float>(std::max(share * size * worth, kLightest));
      links[next_link[tensor.slice[e]]++] = {static_cast<std::uint32_t>(from), to, weight};
      ++next_end[from + 1];
      ++next_end[to + 1];
    }
  }
  std::partial_sum(next_end.begin(), next_end.end(), next_end.begin());

  // Calls visit(step, link) for all links, and opens(node) before each node's first in a step.
  const auto walk = [&](const auto& opens, const auto& visit) {
    std::vector<std::size_t> seen(tensor.nodes, steps());
    for (std::size_t t = 0; t < steps(); ++t) {
      stop.check();
      for (std::size_t at = first_link[slice[t]]; at < first_link[slice[t] + 1]; ++at) {
        for (const std::uint32_t i : {links[at].from, links[at].to}) {
          if (seen[i] != t) opens(i, t);
          seen[i] = t;
        }
        visit(t, links[at]);
      }
    }
  };
  total.resize(steps());
  walk([&](std::uint32_t i, std::size_t) { ++first_visit[i + 1]; },
       [&](std::size_t t, const Link& link) { total[t] += 2 * link.weight; });
  std::partial_sum(first_visit.begin(), first_visit.end(), first_visit.begin());
  node.resize(first_visit.back());
  step.resize(node.size());
  degree.resize(node.size());
  first_end.assign(node.size() + 1, next_end.back());
  ends.resize(next_end.back());
  std::vector<std::uint32_t> next_visit = first_visit;
  walk(
      [&](std::uint32_t i, std::size_t t) {
        const std::uint32_t v = next_visit[i]++;
        node[v] = i;
        step[v] = static_cast<std::uint32_t>(t);
        first_end[v] = next_end[i];
      },
      [&](std::size_t, const Link& link) {
        const std::uint32_t one = next_end[link.from]++;
        const std::uint32_t other = next_end[link.to]++;
        ends[one] = {other, next_visit[link.to] - 1, link.weight};
        ends[other] = {one, next_visit[link.from] - 1, link.weight};
        degree[ends[one].partner] += link.weight;
        degree[ends[other].partner] += link.weight;
      });
  usual.resize(nodes());
  const double per_node =
      std::accumulate(total.begin(), total.end(), 0.0) / static_cast<double>(nodes());
  for (std::size_t v = 0; v < size(); ++v) usual[node[v]] += degree[v] / per_node;
}

StepTable member_counts(const Visits& visits, const Labelling& labels, bool by_links) {
  StepTable counts(visits.steps() + 1, labels.count);
  for (std::size_t v = 0; v < visits.size(); ++v) {
    const std::size_t i = visits.node[v];
    const double size = by_links ? visits.usual[i] : 1;
    counts[v == visits.first_visit[i] ? 0 : visits.step[v]][labels.of[v]] += size;
    if (v + 1 < visits.first_visit[i + 1]) counts[visits.step[v + 1]][labels.of[v]] -= size;
  }
  counts.accumulate();
  return counts;
}

StepTable member_shares(const Visits& visits, const Labelling& labels, bool by_links) {
  StepTable shares = member_counts(visits, labels, by_links);
  const double few = 0.5 / static_cast<double>(labels.count);
  for (std::size_t t = 0; t < visits.steps(); ++t) {
    const double nodes = std::accumulate(shares[t], shares[t] + labels.count, 0.5);
    for (std::size_t r = 0; r < labels.count; ++r) shares[t][r] = (shares[t][r] + few) / nodes;
  }
  return shares;
}

}  // namespace ntf
