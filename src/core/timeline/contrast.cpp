#include "core/timeline/contrast.h"

#include <algorithm>
#include <cmath>

#include "core/counts/special.h"
#include "core/timeline/chain.h"

namespace ntf::negbin {

Contrast::Contrast(const TimedModel& timed, const std::size_t parts)
    : timed_(timed),
      steps_(parts, std::vector<Masses>(timed.times->slices() + 1, Masses{})),
      links_(timed.times->slices(), {0, 0}) {}

void Contrast::enter(const int node, const int r, const std::size_t part) {
  const NodeTimes& times = *timed_.times;
  each_spell(timed_.histories[node].first, times.always(), [&](const Run& spell, int own) {
    if (own != r) return;
    times.each_vertex(node, [&](int v) {
      each_joint_run(timed_.model.present[v], {spell}, [&](const Run& run) {
        steps_[part][run.begin][times.network.side(v)] += timed_.model.activity[v];
        steps_[part][run.end][times.network.side(v)] -= timed_.model.activity[v];
      });
    });
  });
}

std::vector<double> Contrast::gains(const Evidence& evidence, const bool free) const {
  const Model& model = timed_.model;
  const bool directed = model.record->network.tensor.directed;
  const auto pairs = [&](const Masses& mass) {
    return mass[0] * (directed ? mass[1] : mass[0] / 2);
  };
  std::vector<Masses> masses(steps_.size(), Masses{});
  std::vector<double> result(links_.size(), 0);
  for (std::size_t k = 0; k < links_.size(); ++k) {
    Masses whole{};
    double inner = 0;
    for (std::size_t part = 0; part < masses.size(); ++part) {
      for (const int side : {0, 1}) whole[side] += masses[part][side] += steps_[part][k][side];
      inner += pairs(masses[part]);
    }
    const double outer = pairs(whole) - inner;
    const auto [between, within] = links_[k];
    // Less than this is what rounding leaves of parts that are empty.
    if (!(outer > 1e-9 * inner && inner > 0)) continue;
    const double density = (between + within) / (inner + outer);
    const double background = evidence.episode_weight() * model.recurrence * outer *
                              model.record->common[k] *
                              evidence.intensity(kBackground, static_cast<int>(k));
    const double expected = free ? between : std::min(between, background);
    if (within * outer <= between * inner && expected == between) continue;
    result[k] = log_ratio(within, density * inner) + log_ratio(between, density * outer) -
                log_ratio(between, expected) + between - expected;
  }
  return result;
}

Stretches best_stretches(const std::vector<double>& gains, const double cost) {
  constexpr double kMostCost = 600;  // Beyond it, the weight of an end would underflow.
  // The chain caps evidence, so all is scaled to keep within its range.
  const auto [least, most] = std::minmax_element(gains.begin(), gains.end());
  const double scale = std::min({1.0, kMostCost / 10 / std::max(-*least, *most), kMostCost / cost});
  Chain chain;
  chain.reset(gains.size(), 2);
  for (std::size_t k = 0; k < gains.size(); ++k) chain.evidence(k)[1] = scale * gains[k];
  const double end = std::exp(-scale * cost);
  const std::array<double, 4> weights{1, end, end, 1};
  std::vector<int> inside;
  Stretches found;
  found.gain = chain.best([&](std::size_t /*step*/) { return weights.data(); }, inside) / scale;
  for (int k = 0; k < static_cast<int>(inside.size()); ++k) {
    if (inside[k] == 0) continue;
    if (k == 0 || inside[k - 1] == 0) found.runs.push_back({k, k});
    ++found.runs.back().end;
  }
  return found;
}

// Its slice, its origin and its destination.
double collective_length(const TimedModel& timed) {
  const double states = static_cast<double>(timed.model.rank()) + 1;
  return std::log(timed.times->slices() * states * states);
}

}  // namespace ntf::negbin
