#include "core/timeline/changes.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/counts/special.h"

namespace ntf::negbin {
namespace {

// The ordinary chance and the collective changes are found in turn, which soon comes to rest.
constexpr int kMostAlternations = 8;

double log_choose(const double n, const double m) {
  return log_gamma(n + 1) - log_gamma(m + 1) - log_gamma(n - m + 1);
}

}  // namespace

double Occasions::length() const {
  if (changes == 0) return 0;
  return std::log(count_prior(0) / count_prior(static_cast<std::size_t>(changes))) +
         log_choose(count, changes);
}

double Occasions::chance() const {
  return (changes + 1) / (changes + 3) * (changes + 1) / (count + 2);
}

void PresenceCode::add(const Run& gap, const int slices, const double sign) {
  const int away = std::min(gap.end, slices - 1) - gap.begin;
  departures.changes += sign;
  departures.count -= sign * away;
  arrivals.count += sign * away;
  if (gap.end < slices) arrivals.changes += sign;
}

PresenceCode PresenceCode::of(const std::vector<History>& histories, const NodeTimes& times) {
  PresenceCode code;
  const int slices = times.slices();
  code.departures.count = static_cast<double>(times.linked.size()) * slices;
  for (const int i : times.linked) {
    int since = 0;
    for (const Run& run : histories[i].present) {
      if (run.begin > since) code.add({since, run.begin}, slices, 1);
      since = run.end;
    }
    if (since < slices) code.add({since, slices}, slices, 1);
  }
  return code;
}

double life_length(const int slices) { return std::log(slices * (slices + 1.0)); }

MoveCode::MoveCode(const std::vector<History>& histories, const NodeTimes& times,
                   const std::size_t numbers, const std::size_t rank)
    : rank_(static_cast<double>(rank)),
      flows_(numbers),
      outflows_(numbers, 0),
      collective_(numbers),
      holders_(numbers, std::vector<int>(times.slices() + 1, 0)),
      active_(holders_) {
  std::vector<std::vector<int>> exposed = holders_;  // By the slice after which they could change.
  std::vector<std::array<int, 3>> moves;             // Each a slice, an origin and a destination.
  for (const int i : times.linked) {
    const Path& path = histories[i].first;
    const Run contacts = times.contacts(i);
    each_spell(path, times.always(), [&](const Run& run, int r) {
      ++holders_[r][run.begin];
      --holders_[r][run.end];
    });
    each_spell(path, contacts, [&](const Run& run, int r) {
      ++active_[r][run.begin];
      --active_[r][run.end];
    });
    each_spell(path, {contacts.begin, contacts.end - 1}, [&](const Run& run, int r) {
      ++exposed[r][run.begin];
      --exposed[r][run.end];
      (r == kUnassigned ? unassigned_ : assigned_).count += run.end - run.begin;
    });
    for (std::size_t at = 1; at < path.size(); ++at) {
      moves.push_back({path[at].begin, path[at - 1].community, path[at].community});
    }
  }
  for (auto* table : {&holders_, &active_, &exposed}) {
    for (std::vector<int>& row : *table) std::partial_sum(row.begin(), row.end(), row.begin());
  }
  std::sort(moves.begin(), moves.end());
  std::vector<Cohort> cohorts;
  for (const auto& [k, from, to] : moves) {
    if (cohorts.empty() || cohorts.back().slice != k || cohorts.back().from != from) {
      cohorts.push_back({k, from, static_cast<double>(exposed[from][k - 1]), 0, {}});
    }
    Cohort& cohort = cohorts.back();
    if (cohort.leavers == 0 || cohort.destinations.back().first != to) {
      cohort.destinations.emplace_back(to, 0);
    }
    ++cohort.destinations.back().second;
    ++cohort.leavers;
  }
  for (const Cohort& cohort : cohorts) count_leavers(cohort, 1);
  cohorts_.count = (times.slices() - 1) * (rank_ + 1);
  choose_collective(cohorts);
}

// Counts them among the ordinary moves, or with a `sign` of -1 takes them out again.
void MoveCode::count_leavers(const Cohort& cohort, const double sign) {
  (cohort.from == kUnassigned ? unassigned_ : assigned_).changes += sign * cohort.leavers;
  for (const auto& [to, leavers] : cohort.destinations) {
    (to == kUnassigned ? to_unassigned_ : outflows_[cohort.from]) += sign * leavers;
    if (to != kUnassigned) flows_[cohort.from][to] += sign * leavers;
  }
}

void MoveCode::choose_collective(std::vector<Cohort>& cohorts) {
  std::vector<bool> chosen(cohorts.size(), false);
  for (int round = 0; round < kMostAlternations; ++round) {
    bool changed = false;
    for (std::size_t at = 0; at < cohorts.size(); ++at) {
      const Cohort& cohort = cohorts[at];
      if (chosen[at] || cohort.leavers < 2) continue;
      if (own_length(cohort) - std::log(cohorts_.chance()) >= ordinary_length(cohort)) continue;
      count_leavers(cohort, -1);
      (cohort.from == kUnassigned ? unassigned_ : assigned_).count -= cohort.nodes;
      ++cohorts_.changes;
      chosen[at] = changed = true;
    }
    if (!changed) break;
  }
  for (std::size_t at = 0; at < cohorts.size(); ++at) {
    if (chosen[at]) collective_[cohorts[at].from].push_back(std::move(cohorts[at]));
  }
}

// The weights of a Dirichlet prior that counts as one node, half of it staying.
double MoveCode::prior(const int from, const int to) const {
  return from == to ? 0.5 : 0.5 / rank_;
}

double MoveCode::own_length(const Cohort& cohort) const {
  const auto rising = [&](int to, double nodes) {
    return Rising(prior(cohort.from, to), nodes).log();
  };
  double nats = log_gamma(cohort.nodes + 1) - rising(cohort.from, cohort.nodes - cohort.leavers);
  for (const auto& [to, leavers] : cohort.destinations) nats -= rising(to, leavers);
  return nats;
}

double MoveCode::ordinary_length(const Cohort& cohort) const {
  double nats = -(cohort.nodes - cohort.leavers) * std::log(chance(cohort.from, cohort.from));
  for (const auto& [to, leavers] : cohort.destinations) {
    nats -= leavers * std::log(chance(cohort.from, to));
  }
  return nats;
}

double MoveCode::length() const {
  double nats = assigned_.length() + unassigned_.length() + cohorts_.length();
  if (rank_ > 1)
    nats += std::log1p(assigned_.changes) + log_choose(assigned_.changes, to_unassigned_);
  for (int from = 0; from < static_cast<int>(flows_.size()); ++from) {
    if (outflows_[from] == 0) continue;
    nats += Rising(destinations(from), outflows_[from]).log();
    for (const auto& each : flows_[from]) nats -= log_gamma(each.second + 1);
  }
  for (const std::vector<Cohort>& cohorts : collective_) {
    for (const Cohort& cohort : cohorts) nats += own_length(cohort);
  }
  return nats;
}

double MoveCode::mobility() const { return assigned_.changes / std::max(assigned_.count, 1.0); }

double MoveCode::chance(const int from, const int to) const {
  const double change = (from == kUnassigned ? unassigned_ : assigned_).chance();
  if (from == to) return 1 - change;
  const double out = rank_ < 2 ? 1 : (to_unassigned_ + 1) / (assigned_.changes + 2);
  if (to == kUnassigned) return change * out;
  const auto flow = flows_[from].find(to);
  return change * (from == kUnassigned ? 1 : 1 - out) *
         (1 + (flow == flows_[from].end() ? 0 : flow->second)) /
         (destinations(from) + outflows_[from]);
}

double MoveCode::chance(const Cohort& cohort, const int to, const int own) const {
  double nodes = to == cohort.from ? cohort.nodes - cohort.leavers : 0;
  for (const auto& [destination, leavers] : cohort.destinations) {
    if (destination == to) nodes = leavers;
  }
  const double others = std::max(0.0, nodes - (own == to ? 1 : 0));
  return (others + prior(cohort.from, to)) / (cohort.nodes + (own == kNone ? 1 : 0));
}

}  // namespace ntf::negbin
