#include "core/search/analysis.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <numeric>
#include <utility>

#include "core/counts/episodes.h"

namespace ntf::negbin {
namespace {

template <typename Visit>
void each_recurring(const Network& network, Team& team, const Visit& visit) {
  const std::size_t tasks = 1 + network.recurring() / kPairsPerPart;
  team.run(tasks, [&](const std::size_t task) {
    const Range range(network.recurring(), task, tasks);
    for (std::size_t pair = range.begin; pair < range.end; ++pair) visit(static_cast<int>(pair));
  });
}

}  // namespace

// Until the episodes are known, every pair weighs as one.
Baseline::Baseline(const Network& network, Team& team)
    : record_{network, Presence::observed(network), {}, {}, {}, {}, {}}, model_(record_) {
  std::vector<double> weight(network.recurring());
  each_recurring(network, team, [&](const int pair) { weight[pair] = 1 / network.total(pair); });
  set_weights(std::move(weight), team);
  record_.volume.assign(network.vertices(), 0);
  for (int v = 0; v < network.vertices(); ++v) {
    model_.activity[v] = static_cast<double>(network.degree(v));
  }
  fit(team);
  weigh_pairs(model_, team);
  if (network.recurring() > 0 || !record_.presence.uniform()) fit(team);
  record_.usual_activity = model_.activity;
}

Baseline::Baseline(const Record& observed, Team& team)
    : record_{observed.network,
              Presence::degrees(observed.network, *observed.weight, team),
              {},
              observed.weight,
              {},
              observed.volume,
              {},
              observed.links},
      model_(record_) {
  fit(team);
  record_.usual_activity = model_.activity;
}

Baseline::Baseline(const Model& grouped, Team& team) : record_(*grouped.record), model_(record_) {
  model_.activity = std::exchange(record_.usual_activity, {});
  weigh_pairs(grouped, team);
  fit(team);
  record_.usual_activity = model_.activity;
}

void Baseline::fit(Team& team) {
  fit_common_profile(team);
  Watch unheard;
  Descent(model_, team, unheard).impose({});
}

// A pair's counts together weigh as much as the episodes that it is seen to have, and at least 1.
void Baseline::weigh_pairs(const Model& model, Team& team) {
  const Network& network = record_.network;
  Episodes episodes(model, team);
  const double share = episodes.observed_share;
  network.each_vertex(team, [&](std::size_t /*part*/, const int v) {
    double sum = network.singles[v];
    for (const Network::Edge& edge : network.edges(v)) {
      if (!edge.single()) sum += episodes.of_pair[edge.pair];
    }
    record_.volume[v] = sum * share;
  });
  std::vector<double> weight = std::move(episodes.of_pair);
  each_recurring(network, team, [&](const int pair) {
    weight[pair] = std::max(weight[pair] * share, 1.0) / network.total(pair);
  });
  set_weights(std::move(weight), team);
}

void Baseline::set_weights(std::vector<double> weight, Team& team) {
  const Network& network = record_.network;
  record_.weight = std::make_shared<const std::vector<double>>(std::move(weight));
  std::vector<std::vector<double>> by_part(network.parts());
  network.each_vertex(team, [&](const std::size_t part, const int v) {
    by_part[part].resize(network.slices(), 0);
    for (const Network::Edge& edge : network.later_edges(v)) record_.add_links(edge, by_part[part]);
  });
  std::vector<double>& links = record_.links;
  links.assign(network.slices(), 0);
  for (const std::vector<double>& own : by_part) {
    std::transform(own.begin(), own.end(), links.begin(), links.begin(), std::plus<>());
  }
}

// Each slice's links over the pairs that could have had them.
void Baseline::fit_common_profile(Team& team) {
  const Network& network = record_.network;
  const std::vector<double>& counts = record_.links;
  record_.common.assign(network.slices(), 1 / static_cast<double>(network.slices()));
  Community& background = model_.communities[kBackground];
  background.level = kCommonProfile;
  background.ratio.clear();
  Trial trial(model_, team);
  trial.open_whole();
  trial.weigh();
  const std::vector<double> shares = background.exposure.shares(record_);
  for (std::size_t k = 0; k < counts.size(); ++k) record_.common[k] *= counts[k] / shares[k];
  const double sum = std::accumulate(record_.common.begin(), record_.common.end(), 0.0);
  record_.common_log_likelihood = 0;
  record_.weighted_links = std::accumulate(counts.begin(), counts.end(), 0.0);
  for (std::size_t k = 0; k < counts.size(); ++k) {
    record_.common[k] /= sum;
    record_.common_log_likelihood += counts[k] * std::log(record_.common[k]);
  }
  trial.weigh();
  background.rate =
      network.grand_total / std::expm1(model_.recurrence) / background.exposure.total();
  measure_overlaps(team);
}

// Merging two lists of runs is slow. So where a vertex has more runs to merge than there are
// slices, its presence is first summed up to each slice, and its partners' runs look that up.
void Baseline::measure_overlaps(Team& team) {
  const Network& network = record_.network;
  if (record_.presence.uniform()) return;
  const Exposure& exposure = model_.communities[kBackground].exposure;
  record_.overlap.resize(network.recurring());
  std::vector<std::vector<double>> scratch(network.parts());
  network.each_vertex(team, [&](const std::size_t part, const int v) {
    const Runs& own = record_.presence.of(v);
    const Network::Edges edges = network.later_edges(v);
    const bool summed = own.size() * (network.degree(v) - network.singles[v]) > network.slices();
    std::vector<double>& until = scratch[part];
    if (summed) {
      until.assign(network.slices() + 1, 0);
      for (const Run& run : own) {
        for (int k = run.begin; k < run.end; ++k) until[k + 1] = run.level * record_.common[k];
      }
      std::partial_sum(until.begin(), until.end(), until.begin());
    }
    for (const Network::Edge& edge : edges) {
      if (edge.single()) continue;
      const Runs& other = record_.presence.of(edge.vertex);
      const auto add = [&](const double sum, const Run& run) {
        return sum + run.level * (until[run.end] - until[run.begin]);
      };
      record_.overlap[edge.pair] = summed ? std::accumulate(other.begin(), other.end(), 0.0, add)
                                          : exposure.overlap(own, other);
    }
  });
}

std::vector<Outcome> search_each(const Baseline& baseline, const Request& request,
                                 const std::vector<int>& numbers, Team& team, Watch& watch) {
  std::vector<Outcome> outcomes(numbers.size(), Outcome{Model(*baseline.model().record)});
  const auto run = [&](std::size_t i, Team& helpers) {
    outcomes[i] = search(baseline.model(), request, numbers[i], helpers, watch);
  };
  if (numbers.size() == 1) {
    run(0, team);
    return outcomes;
  }
  team.run(numbers.size(), [&](std::size_t i) {
    Team alone(1, team.stop());
    run(i, alone);
  });
  return outcomes;
}

const Model& shortest(const std::vector<Outcome>& outcomes) {
  const auto shorter = [](const Outcome& a, const Outcome& b) {
    return a.model.description_length < b.model.description_length;
  };
  return std::min_element(outcomes.begin(), outcomes.end(), shorter)->model;
}

double saving_given_degrees(const Model& model, Request request, Team& team, Watch& watch) {
  const Baseline baseline(*model.record, team);
  const double before = baseline.model().description_length;
  request.rank = 0;
  request.goal = before;
  request.start.clear();
  // Profiles are costly here and seldom needed, so one step goes without.
  Request quick = request;
  quick.freedom = Freedom::kNone;
  quick.max_iterations = 1;
  for (const int r : model.living()) {
    const Community& community = model.communities[r];
    request.start.push_back({community.members, community.counts});
    quick.start.push_back({community.members, community.counts, 0, false});
  }
  const auto saving = [&](const Request& each) {
    return before - search(baseline.model(), each, 1, team, watch).model.description_length;
  };
  const double at_once = saving(quick);
  return at_once > 0 ? at_once : saving(request);
}

}  // namespace ntf::negbin
