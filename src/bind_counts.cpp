#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "bindings.h"
#include "core/search/analysis.h"

namespace {

namespace negbin = ntf::negbin;
using Freedom = negbin::Request::Freedom;

// Members are roles counted from 1: nodes, and in a directed network receivers after them.
negbin::Cover read_cover(const std::vector<std::vector<int>>& members, const negbin::Network& network) {
  negbin::Cover cover;
  for (const std::vector<int>& roles : members) {
    negbin::Vertices vertices;
    for (const int role : roles) {
      const int v = network.vertex_of.at(static_cast<std::size_t>(role) - 1);
      if (v != negbin::kNone) vertices.push_back(v);
    }
    std::sort(vertices.begin(), vertices.end());
    vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
    if (!vertices.empty()) cover.push_back(std::move(vertices));
  }
  return cover;
}

// The background comes first among the communities. A slice with no link has a profile of 0.
Rcpp::List export_model(const negbin::Model& model) {
  const negbin::Network& network = model.record->network;
  std::vector<int> numbers = model.living();
  numbers.insert(numbers.begin(), negbin::kBackground);
  const auto count = static_cast<int>(numbers.size());
  Rcpp::NumericVector activity(network.vertex_of.size());
  for (int v = 0; v < network.vertices(); ++v) activity[network.role[v]] = model.activity[v];
  Rcpp::List members(count - 1);
  Rcpp::List affinities(count - 1);
  Rcpp::NumericVector rate(count);
  Rcpp::NumericVector concentration(count);
  Rcpp::NumericMatrix profile(static_cast<int>(network.tensor.slices), count);
  for (int i = 0; i < count; ++i) {
    const negbin::Community& community = model.communities[numbers[i]];
    std::vector<int> roles = community.members;
    for (int& each : roles) each = network.role[each] + 1;
    std::vector<double> affinity;
    for (const int v : community.members) affinity.push_back(model.affinity(v, numbers[i]));
    if (i > 0) {
      members[i - 1] = roles;
      affinities[i - 1] = affinity;
    }
    rate[i] = community.rate;
    concentration[i] = community.ratio.empty() ? R_PosInf : negbin::concentration(community.level);
    for (int k = 0; k < static_cast<int>(network.slices()); ++k) {
      profile(network.tensor_slice[k], i) = model.record->common[k] * community.ratio_at(k);
    }
  }
  return Rcpp::List::create(
      Rcpp::Named("members") = members, Rcpp::Named("affinities") = affinities, Rcpp::Named("evenness") = model.evenness, Rcpp::Named("activity") = activity,
      Rcpp::Named("rate") = rate, Rcpp::Named("profile") = profile,
      Rcpp::Named("concentration") = concentration, Rcpp::Named("recurrence") = model.recurrence,
      Rcpp::Named("unit") = network.unit,
      Rcpp::Named("log_likelihood") = negbin::model_length(model) - model.description_length,
      Rcpp::Named("description_length") = model.description_length);
}

}  // namespace

// Runs the searches with these `numbers`, and gives the best model, the baseline, and what
// communities save given each slice's degrees. `settings` has the `members` to start from, what may
// change (`freedom`), the `rank` or 0, the `seed`, and whether to `trace` every kept change.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_counts(const Rcpp::List& tensor, const std::vector<int>& numbers,
                          const Rcpp::List& settings, int threads, const Rcpp::Function& report) {
  const ntf::Tensor view = ntf::view_tensor(tensor);
  const auto members = Rcpp::as<std::vector<std::vector<int>>>(settings["members"]);
  const auto freedom = Rcpp::as<std::string>(settings["freedom"]);
  const auto seed = static_cast<std::uint32_t>(Rcpp::as<int>(settings["seed"]));
  negbin::Request request;
  request.rank = Rcpp::as<std::size_t>(settings["rank"]);
  if (freedom != "communities") request.freedom = freedom == "none" ? Freedom::kNone : Freedom::kVertices;

  negbin::Watch watch;
  std::vector<negbin::Model> trace;
  if (Rcpp::as<bool>(settings["trace"]) && numbers.size() == 1) {
    watch.kept = [&](const negbin::Model& model) { trace.push_back(model); };
  }
  std::unique_ptr<negbin::Network> network;
  std::unique_ptr<negbin::Baseline> baseline;
  std::vector<negbin::Outcome> outcomes;
  std::size_t best = 0;
  double given_degrees = 0;
  ntf::supervise(
      [&](ntf::StopFlag& stop) {
        ntf::Team team(static_cast<std::size_t>(threads), stop);
        network = std::make_unique<negbin::Network>(view);
        request.start = read_cover(members, *network);
        baseline = std::make_unique<negbin::Baseline>(*network, negbin::Baseline::kTimed, team, watch);
        outcomes = negbin::search_each(*baseline, request, seed, numbers, team, watch);
        const auto length = [&](std::size_t i) { return outcomes[i].model.description_length; };
        for (std::size_t i = 0; i < outcomes.size(); ++i) best = length(i) < length(best) ? i : best;
        watch.kept = nullptr;
        if (outcomes[best].model.rank() == 0 || length(best) >= baseline->model().description_length) return;
        given_degrees =
            negbin::saving_given_degrees(outcomes[best].model, request.freedom, seed, team, watch);
      },
      [&] {
        Rcpp::checkUserInterrupt();
        report(static_cast<double>(watch.iterations), static_cast<int>(watch.rank));
      });

  const auto column = [&](const auto& get) {
    std::vector<decltype(get(outcomes[0]))> values(outcomes.size());
    std::transform(outcomes.begin(), outcomes.end(), values.begin(), get);
    return values;
  };
  using O = const negbin::Outcome&;
  const Rcpp::List searches = Rcpp::List::create(
      Rcpp::Named("rank") = column([](O o) { return static_cast<int>(o.model.rank()); }),
      Rcpp::Named("loss") = column([](O o) { return o.model.description_length; }),
      Rcpp::Named("iterations") = column([](O o) { return static_cast<int>(o.iterations); }),
      Rcpp::Named("converged") = column([](O o) { return o.converged; }));
  Rcpp::List kept(trace.size());
  std::transform(trace.begin(), trace.end(), kept.begin(), export_model);
  return Rcpp::List::create(Rcpp::Named("model") = export_model(outcomes[best].model),
                            Rcpp::Named("baseline") = export_model(baseline->model()),
                            Rcpp::Named("given_degrees") = given_degrees,
                            Rcpp::Named("searches") = searches, Rcpp::Named("trace") = kept);
}
