#include "core/search/analysis.h"

#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "core/counts/special.h"

namespace ntf::negbin {
namespace {

template <typename Visit>
void each_pair_of(const Network& network, const Visit& visit) {
  for (int v = 0; v < network.senders; ++v) {
    for (const Network::Edge& edge : network.edges(v)) {
      if (edge.vertex > v) visit(v, edge);
    }
  }
}

}  // namespace

Baseline::Baseline(const Network& network, const bool timed, Team& team, Watch& watch)
    : record_{network, timed ? Presence::observed(network) : Presence::degrees(network), {}, {}, {}, {}},
      model_(record_) {
  record_.common.assign(network.slices(), 1 / static_cast<double>(network.slices()));
  for (int v = 0; timed && v < network.vertices(); ++v) {
    model_.activity[v] = static_cast<double>(network.degree(v));
  }
  fit_common_profile();
  record_.volume.assign(network.vertices(), 0);
  fit(team, watch);
  weigh_pairs(timed);
  if (!timed) return;
  fit_common_profile();
  fit(team, watch);
}

void Baseline::fit(Team& team, Watch& watch) {
  Watch unheard;
  model_.description_length = std::numeric_limits<double>::infinity();
  Descent(model_, team, unheard).impose({});
  watch.iterations += unheard.iterations;
}

// A pair's counts together weigh as much as its expected number of episodes.
void Baseline::weigh_pairs(const bool timed) {
  const Network& network = record_.network;
  if (timed) record_.weight.resize(network.total.size());
  each_pair_of(network, [&](int v, const Network::Edge& edge) {
    const double total = network.total[edge.pair];
    const double shape = model_.activity[v] * model_.activity[edge.vertex] *
                         model_.communities[kBackground].rate * model_.overlap(kBackground, v, edge);
    const double episodes = total == 1 ? 1 : Rising(shape, total).slope;
    if (timed) record_.weight[edge.pair] = episodes / total;
    record_.volume[v] += episodes;
    record_.volume[edge.vertex] += episodes;
  });
}

// Each slice's links over the pairs that could have had them.
void Baseline::fit_common_profile() {
  const Network& network = record_.network;
  std::vector<double> counts(network.slices(), 0);
  for (int pair = 0; pair < static_cast<int>(network.total.size()); ++pair) {
    const double weight = record_.timed() ? record_.weight[pair] : 1;
    for (int link = network.first_link(pair); link < network.end_link(pair); ++link) {
      counts[network.slice[link]] += weight * network.count_at(link);
    }
  }
  Community& background = model_.communities[kBackground];
  Trial trial(model_);
  trial.open_whole();
  trial.weigh();
  const std::vector<double> shares = background.exposure.shares(record_);
  for (std::size_t k = 0; k < counts.size(); ++k) record_.common[k] *= counts[k] / shares[k];
  const double sum = std::accumulate(record_.common.begin(), record_.common.end(), 0.0);
  record_.common_log_likelihood = 0;
  for (std::size_t k = 0; k < counts.size(); ++k) {
    record_.common[k] /= sum;
    if (record_.timed()) record_.common_log_likelihood += counts[k] * std::log(record_.common[k]);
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
  each_pair_of(network, [&](int v, const Network::Edge& edge) {
    if (network.total[edge.pair] == 1) return;
    record_.overlap[edge.pair] = exposure.overlap(record_, v, edge.vertex);
  });
}

std::vector<Outcome> search_each(const Baseline& baseline, const Request& request,
                                 const std::uint32_t seed, const std::vector<int>& numbers,
                                 Team& team, Watch& watch) {
  std::vector<Outcome> outcomes(numbers.size(), Outcome{Model(*baseline.model().record)});
  const auto run = [&](std::size_t i, Team& helpers) {
    outcomes[i] =
        search(baseline.model(), request, Random(seed, request.rank, numbers[i]), helpers, watch);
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

double saving_given_degrees(const Model& model, const Request::Freedom freedom,
                            const std::uint32_t seed, Team& team, Watch& watch) {
  const Baseline baseline(model.record->network, Baseline::kGivenDegrees, team, watch);
  const double before = baseline.model().description_length;
  Request request{{}, freedom, 0, before};
  for (const int r : model.living()) request.start.push_back(model.communities[r].members);
  const Model found = search(baseline.model(), request, Random(seed, 0, 0), team, watch).model;
  return found.rank() == 0 ? 0 : before - found.description_length;
}

}  // namespace ntf::negbin
