#include "core/counts/exposure.h"

namespace ntf::negbin {
namespace {

double pairs_of(const std::array<double, 3>& mass, const bool directed) {
  return std::max(0.0, ((directed ? 2 * mass[1] : mass[0]) * mass[0] - mass[2]) / 2);
}

}  // namespace

Exposure::Exposure(const Record& record)
    : steps_(record.presence.uniform() ? 0 : record.network.slices() + 1, Masses{}) {}

void Exposure::add_runs(const Record& record, const int v, const double loading,
                        const double with_mate) {
  const auto step = [&](const Presence::Run& run, int part, double amount) {
    steps_[run.begin][part] += amount * run.level;
    steps_[run.end][part] -= amount * run.level;
  };
  const int side = record.network.side(v);
  const int mate = record.network.mate[v];
  record.presence.each_run(v, [&](const Presence::Run& run) {
    step(run, side, loading);
    if (mate == v) step(run, kMates, with_mate * run.level);
  });
  if (mate == v || with_mate == 0) return;
  record.presence.each_joint_run(v, mate,
                                 [&](const Presence::Run& run) { step(run, kMates, with_mate); });
}

void Exposure::refresh(const Record& record, const std::vector<double>& ratio) {
  const bool directed = record.network.tensor.directed;
  if (steps_.empty()) {
    total_ = pairs_of(mass_, directed);
    return;
  }
  cumulative_.assign(steps_.size(), Masses{});
  shares_.resize(record.common.size());
  Masses mass{};
  double sum = 0;
  total_ = 0;
  for (std::size_t k = 0; k < shares_.size(); ++k) {
    for (std::size_t part = 0; part < mass.size(); ++part) mass[part] += steps_[k][part];
    const double own = ratio.empty() ? 1 : ratio[k];
    const double profile = record.common[k] * own;
    const Masses& before = cumulative_[k];
    cumulative_[k + 1] = {before[0] + profile * mass[0], before[1] + profile * mass[1],
                          before[2] + profile};
    shares_[k] = record.common[k] * pairs_of(mass, directed);
    sum += shares_[k];
    total_ += shares_[k] * own;
  }
  for (double& share : shares_) share = sum > 0 ? share / sum : 0;
}

double Exposure::reach_by_runs(const Record& record, const int v, const double mate) const {
  const int side = record.network.other_side(v);
  const int mate_vertex = record.network.mate[v];
  const double self = mate_vertex == v ? mate : 0;
  double sum = 0;
  record.presence.each_run(v, [&](const Presence::Run& run) {
    const Masses& from = cumulative_[run.begin];
    const Masses& to = cumulative_[run.end];
    sum += run.level * (to[side] - from[side] - self * run.level * (to[2] - from[2]));
  });
  if (mate > self) sum -= mate * overlap(record, v, mate_vertex);
  return std::max(0.0, sum);
}

double Exposure::overlap(const Record& record, const int v, const int w) const {
  double sum = 0;
  record.presence.each_joint_run(v, w, [&](const Presence::Run& run) {
    sum += run.level * (cumulative_[run.end][2] - cumulative_[run.begin][2]);
  });
  return sum;
}

}  // namespace ntf::negbin
