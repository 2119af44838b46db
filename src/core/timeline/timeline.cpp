#include "core/timeline/timeline.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/timeline/regroup.h"
#include "core/timeline/stays.h"

namespace ntf {
namespace {

// Each node's best path through the components, by the links that the model expects of each. A
// change has a price, or the stray links of a node at rest would take it wherever others are busy.
Labelling first_labels(const Tensor& tensor, const Visits& visits, const FactorView& model,
                       const StopFlag& stop) {
  constexpr double kFloor = 0.15;  // Of a component's mean activity, which it has even at rest.
  constexpr double kTiny = 1e-300;
  const std::size_t rank = model.rank;
  const double price = 2 * std::log(static_cast<double>(visits.steps() * rank));
  const double* const b = tensor.directed ? model.b : model.a;
  StepTable activity(visits.steps(), rank);  // As logarithms, like `weight`.
  std::vector<double> all_a(rank);
  std::vector<double> all_b(rank);
  for (std::size_t r = 0; r < rank; ++r) {
    const auto sum = [&](const double* x, std::size_t rows) {
      return std::accumulate(x + r * rows, x + (r + 1) * rows, 0.0);
    };
    all_a[r] = sum(model.a, tensor.nodes);
    all_b[r] = sum(b, tensor.nodes);
    const double least = kFloor * sum(model.c, tensor.slices) / static_cast<double>(tensor.slices);
    for (std::size_t t = 0; t < visits.steps(); ++t)
      activity[t][r] = std::log(model.c[r * tensor.slices + visits.slice[t]] + least + kTiny);
  }
  Labelling labels{rank, std::vector<Label>(visits.size())};
  std::vector<double> weight(rank);
  std::vector<double> score(rank);
  std::vector<bool> entered;
  for (std::size_t i = 0; i < visits.nodes(); ++i) {
    stop.check();
    const std::size_t first = visits.first_visit[i];
    const std::size_t size = visits.first_visit[i + 1] - first;
    for (std::size_t r = 0, at = i; r < rank; ++r, at += tensor.nodes)
      weight[r] = std::log(model.a[at] * all_b[r] + b[at] * all_a[r] + kTiny);
    std::fill(score.begin(), score.end(), 0);
    entered.assign(size * rank, false);
    for (std::size_t at = 0, best = 0; at < size; ++at) {
      const std::size_t v = first + at;
      const double entry = score[best] - price;
      for (std::size_t r = 0; r < rank; ++r) {
        entered[at * rank + r] = entry > score[r];
        score[r] = std::max(entry, score[r]) +
                   visits.degree[v] * (weight[r] + activity[visits.step[v]][r]);
      }
      best = std::max_element(score.begin(), score.end()) - score.begin();
      labels.of[v] = static_cast<Label>(best);
    }
    for (std::size_t at = size; at > 1; --at) {
      const Label later = labels.of[first + at - 1];
      if (!entered[(at - 1) * rank + later]) labels.of[first + at - 2] = later;
    }
  }
  return labels;
}

}  // namespace

// Nodes move in the sweeps, and whole communities between them. Communities are divided only once
// they have settled, and only while that raises the score.
Timeline find_timeline(const Tensor& tensor, const FactorView& model, std::uint64_t seed,
                       Team& team, std::atomic<std::size_t>& rounds) {
  constexpr int kMostDivisions = 6;
  constexpr int kMostJoins = 3;
  constexpr std::size_t kRoughSweeps = 8;
  constexpr std::size_t kFineSweeps = 30;
  constexpr std::size_t kSlack = 2;
  constexpr double kWorthwhile = 0.01;
  const StopFlag& stop = team.stop();
  const Visits visits(tensor, stop);
  const Labelling first = first_labels(tensor, visits, model, stop);
  Labelling labels = first;
  const auto settle = [&] {
    join_spells(visits, labels, end_labels(visits, labels), stop);
    steady_labels(visits, labels);
    bool changed = true;
    for (int round = 0; changed && labels.count > 1 && round < kMostJoins; ++round, ++rounds) {
      Beliefs beliefs(visits, labels, kSlack);
      beliefs.settle(kRoughSweeps, team);
      labels = beliefs.labels();
      const std::vector<Label> ends = beliefs.end_labels();
      changed = join_spells(visits, labels, ends, stop) || dissolve(visits, labels, ends, stop);
      steady_labels(visits, labels);
    }
  };
  Labelling best;
  double best_score = 0;
  for (int divisions = 0;; ++divisions) {
    settle();
    if (reopen(visits, labels)) settle();
    const double score = score_labels(visits, labels, stop);
    const double gain = divisions == 0 ? INFINITY : score - best_score;
    if (gain > 0) {
      best = labels;
      best_score = score;
    }
    if (gain < kWorthwhile * std::abs(score) || divisions == kMostDivisions) break;
    if (!divide(visits, labels, seed + divisions + 1, team)) break;
  }

  Beliefs beliefs(visits, best, 0);
  beliefs.settle(kFineSweeps, team);
  labels = beliefs.labels();
  Timeline result{list_stays(tensor, visits, beliefs, team), labels.count,
                  std::vector<double>(labels.count * model.rank), beliefs.stray(),
                  labels.count > 1 && visits.steps() > 1 ? beliefs.mobility().rate() : 0};
  for (std::size_t v = 0; v < visits.size(); ++v)
    ++result.origins[labels.of[v] * model.rank + first.of[v]];
  return result;
}

}  // namespace ntf
