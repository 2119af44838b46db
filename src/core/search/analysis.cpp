#include "core/search/analysis.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/counts/episodes.h"

namespace ntf::negbin {

// Until the episodes are known, every pair weighs as one.
Baseline::Baseline(const Network& network, Team& team)
    : record_{network, Presence::observed(network), {}, network.total, {}, {}, {}},
      model_(record_) {
  for (double& weight : record_.weight) weight = 1 / weight;
  record_.volume.assign(network.vertices(), 0);
  for (int v = 0; v < network.vertices(); ++v) {
    model_.activity[v] = static_cast<double>(network.degree(v));
  }
  fit(team);
  weigh_pairs(model_);
  if (network.grand_total > static_cast<double>(network.total.size()) ||
      !record_.presence.uniform())
    fit(team);
  record_.usual_activity = model_.activity;
}

Baseline::Baseline(const Record& observed, Team& team)
    : record_{observed.network,
              Presence::degrees(observed.network, observed.weight),
              {},
              observed.weight,
              {},
              observed.volume,
              {}},
      model_(record_) {
  fit(team);
  record_.usual_activity = model_.activity;
}

Baseline::Baseline(const Model& grouped, Team& team) : record_(*grouped.record), model_(record_) {
  model_.activity = std::exchange(record_.usual_activity, {});
  weigh_pairs(grouped);
  fit(team);
  record_.usual_activity = model_.activity;
}

void Baseline::fit(Team& team) {
  fit_common_profile();
  Watch unheard;
  Descent(model_, team, unheard).impose({});
}

// A pair's counts together weigh as much as the episodes that it is seen to have, and at least 1.
void Baseline::weigh_pairs(const Model& model) {
  const Network& network = record_.network;
  const Episodes episodes(model);
  const double share = episodes.observed_share;
  record_.volume.assign(network.vertices(), 0);
  network.each_pair([&](int v, const Network::Edge& edge) {
    const double total = network.total[edge.pair];
    const double own = episodes.of_pair[edge.pair];
    record_.weight[edge.pair] = std::max(own / total * share, 1 / total);
    record_.volume[v] += own;
    record_.volume[edge.vertex] += own;
  });
  for (double& volume : record_.volume) volume *= share;
}

// Each slice's links over the pairs that could have had them.
void Baseline::fit_common_profile() {
  const Network& network = record_.network;
  std::vector<double> counts(network.slices(), 0);
  for (int pair = 0; pair < static_cast<int>(network.total.size()); ++pair) {
    record_.add_links(pair, counts);
  }
  record_.common.assign(network.slices(), 1 / static_cast<double>(network.slices()));
  Community& background = model_.communities[kBackground];
  background.level = kCommonProfile;
  background.ratio.clear();
  Trial trial(model_);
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
  measure_overlaps();
}

void Baseline::measure_overlaps() {
  const Network& network = record_.network;
  if (record_.presence.uniform()) return;
  const Exposure& exposure = model_.communities[kBackground].exposure;
  record_.overlap.assign(network.total.size(), 1);
  network.each_pair([&](int v, const Network::Edge& edge) {
    if (network.total[edge.pair] == 1) return;
    record_.overlap[edge.pair] =
        exposure.overlap(record_.presence.of(v), record_.presence.of(edge.vertex));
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
  const Community& all = baseline.model().communities[kBackground];
  Request quick = request;
  quick.freedom = Freedom::kNone;
  quick.max_iterations = 1;
  for (const int r : model.living()) {
    const Community& community = model.communities[r];
    request.start.push_back({community.members, community.counts});
    quick.start.push_back({community.members, all.counts});
    for (double& count : quick.start.back().counts) count *= community.episodes / all.episodes;
  }
  const auto saving = [&](const Request& each) {
    return before - search(baseline.model(), each, 1, team, watch).model.description_length;
  };
  const double at_once = saving(quick);
  return at_once > 0 ? at_once : saving(request);
}

}  // namespace ntf::negbin
