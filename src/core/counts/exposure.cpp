#include "core/counts/exposure.h"

namespace ntf::negbin {
namespace {

double pairs_of(const std::array<double, 3>& mass, const bool directed) {
  return std::max(0.0, ((directed ? 2 * mass[1] : mass[0]) * mass[0] - mass[2]) / 2);
}

}  // namespace

Exposure::Exposure(const Record& record, const bool timed)
    : steps_(record.presence.uniform() && !timed ? 0 : record.network.slices() + 1, Masses{}) {}

void Exposure::add_runs(const Record& record, const Attendance& member, const double loading,
                        const double with_mate) {
  const auto step = [&](const Run& run, int part, double amount) {
    steps_[run.begin][part] += amount * run.level;
    steps_[run.end][part] -= amount * run.level;
  };
  const int v = member.vertex;
  const int side = record.network.side(v);
  const int mate = record.network.mate[v];
  for (const Run& run : member.own) {
    step(run, side, loading);
    if (mate == v) step(run, kMates, with_mate * run.level);
  }
  if (mate == v || with_mate == 0) return;
  each_joint_run(member.own, member.mate, [&](const Run& run) { step(run, kMates, with_mate); });
}

void Exposure::add(const Exposure& other) {
  for (std::size_t part = 0; part < mass_.size(); ++part) {
    mass_[part] += other.mass_[part];
    for (std::size_t k = 0; k < steps_.size(); ++k) steps_[k][part] += other.steps_[k][part];
  }
}

void Exposure::refresh(const Record& record, const std::vector<double>& ratio,
                       const std::vector<double>& dilution) {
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
    const double common = record.common[k] * (dilution.empty() ? 1 : dilution[k]);
    const double profile = common * own;
    const Masses& before = cumulative_[k];
    cumulative_[k + 1] = {before[0] + profile * mass[0], before[1] + profile * mass[1],
                          before[2] + profile};
    shares_[k] = common * pairs_of(mass, directed);
    sum += shares_[k];
    total_ += shares_[k] * own;
  }
  for (double& share : shares_) share = sum > 0 ? share / sum : 0;
}

double Exposure::reach_by_runs(const Record& record, const Attendance& member,
                               const double mate) const {
  const int side = record.network.other_side(member.vertex);
  const double self = record.network.mate[member.vertex] == member.vertex ? mate : 0;
  double sum = 0;
  for (const Run& run : member.own) {
    sum += run.level * reach_in(side, run.begin, run.end, self * run.level);
  }
  if (mate > self) sum -= mate * overlap(member.own, member.mate);
  return std::max(0.0, sum);
}

double Exposure::overlap(const Runs& one, const Runs& other) const {
  double sum = 0;
  each_joint_run(one, other, [&](const Run& run) {
    sum += run.level * (cumulative_[run.end][2] - cumulative_[run.begin][2]);
  });
  return sum;
}

}  // namespace ntf::negbin
