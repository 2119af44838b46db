#include <algorithm>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "bindings.h"
#include "core/counts/residual.h"
#include "core/search/analysis.h"

namespace {

namespace negbin = ntf::negbin;

// Members are roles counted from 1: nodes, and in a directed network receivers after them.
std::vector<negbin::Proposal> read_cover(const std::vector<std::vector<int>>& members,
                                         const negbin::Model& baseline) {
  const negbin::Network& network = baseline.record->network;
  std::vector<negbin::Proposal> cover;
  for (const std::vector<int>& roles : members) {
    negbin::Vertices vertices;
    for (const int role : roles) {
      const int v = network.vertex_of.at(static_cast<std::size_t>(role) - 1);
      if (v != negbin::kNone) vertices.push_back(v);
    }
    std::sort(vertices.begin(), vertices.end());
    vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
    if (!vertices.empty()) cover.push_back(negbin::proposal_of(baseline, std::move(vertices)));
  }
  return cover;
}

negbin::Request read_request(const Rcpp::List& settings) {
  const std::map<std::string, negbin::Freedom> freedoms{
      {"none", negbin::Freedom::kNone},
      {"vertices", negbin::Freedom::kVertices},
      {"communities", negbin::Freedom::kCommunities}};
  negbin::Request request;
  request.freedom = freedoms.at(Rcpp::as<std::string>(settings["freedom"]));
  request.seed = static_cast<std::uint32_t>(Rcpp::as<int>(settings["seed"]));
  request.rank = Rcpp::as<std::size_t>(settings["rank"]);
  request.max_iterations = Rcpp::as<std::size_t>(settings["max_iter"]);
  return request;
}

// The background comes first among the rates and profiles. A slice with no link has a profile of 0.
Rcpp::List export_model(const negbin::Model& model) {
  const negbin::Network& network = model.record->network;
  std::vector<int> numbers = model.living();
  numbers.insert(numbers.begin(), negbin::kBackground);
  const auto count = static_cast<int>(numbers.size());
  Rcpp::NumericVector activity(network.vertex_of.size());
  for (int v = 0; v < network.vertices(); ++v) activity[network.role[v]] = model.activity[v];
  Rcpp::List members(count - 1);
  Rcpp::List affinities(count - 1);
  Rcpp::LogicalVector secondary(count - 1);
  Rcpp::NumericVector rate(count);
  Rcpp::NumericVector concentration(count);
  Rcpp::NumericMatrix profile(static_cast<int>(network.tensor.slices), count);
  for (int i = 0; i < count; ++i) {
    const negbin::Community& community = model.communities[numbers[i]];
    rate[i] = community.rate;
    concentration[i] = community.ratio.empty() ? R_PosInf : negbin::concentration(community.level);
    for (int k = 0; k < static_cast<int>(network.slices()); ++k) {
      profile(network.tensor_slice[k], i) = model.record->common[k] * community.ratio_at(k);
    }
    if (i == 0) continue;
    std::vector<int> roles;
    std::vector<double> affinity;
    for (const int v : community.members) {
      roles.push_back(network.role[v] + 1);
      affinity.push_back(model.affinity(v, numbers[i]));
    }
    members[i - 1] = roles;
    secondary[i - 1] = community.layer;
    affinities[i - 1] = affinity;
  }
  return Rcpp::List::create(
      Rcpp::Named("members") = members, Rcpp::Named("affinities") = affinities,
      Rcpp::Named("secondary") = secondary, Rcpp::Named("activity") = activity,
      Rcpp::Named("rate") = rate, Rcpp::Named("profile") = profile,
      Rcpp::Named("concentration") = concentration, Rcpp::Named("recurrence") = model.recurrence,
      Rcpp::Named("evenness") = model.evenness, Rcpp::Named("unit") = network.unit,
      Rcpp::Named("log_likelihood") = negbin::model_length(model) - model.description_length,
      Rcpp::Named("description_length") = model.description_length);
}

// What the description length takes as given, by pair, slice and role.
Rcpp::List export_record(const negbin::Record& record) {
  const negbin::Network& network = record.network;
  const auto spread = [](const std::vector<double>& values, const auto& places, std::size_t size) {
    std::vector<double> all(size, 0);
    for (std::size_t i = 0; i < values.size(); ++i) all[places[i]] = values[i];
    return all;
  };
  const std::size_t roles = network.vertex_of.size();
  return Rcpp::List::create(
      Rcpp::Named("weight") = record.weight,
      Rcpp::Named("common") = spread(record.common, network.tensor_slice, network.tensor.slices),
      Rcpp::Named("volume") = spread(record.volume, network.role, roles),
      Rcpp::Named("usual_activity") = spread(record.usual_activity, network.role, roles));
}

Rcpp::List export_searches(const std::vector<negbin::Outcome>& outcomes) {
  const auto column = [&](const auto& get) {
    std::vector<decltype(get(outcomes[0]))> values(outcomes.size());
    std::transform(outcomes.begin(), outcomes.end(), values.begin(), get);
    return values;
  };
  using O = const negbin::Outcome&;
  return Rcpp::List::create(
      Rcpp::Named("loss") = column([](O o) { return o.model.description_length; }),
      Rcpp::Named("iterations") = column([](O o) { return static_cast<int>(o.iterations); }),
      Rcpp::Named("converged") = column([](O o) { return o.converged; }),
      Rcpp::Named("chosen") = column([](O o) { return static_cast<int>(o.model.rank()); }));
}

}  // namespace

// Runs the searches with these `numbers`, and gives the best `model` and the `baseline`. `settings`
// has the `members` to start from, what may change (`freedom`), the `rank` or 0, the `seed`,
// `max_iter`, whether to `test` what communities save `given_degrees`, and whether to `trace` the
// model after every change that a single search keeps. `report` gets the iterations and the rank.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_counts(const Rcpp::List& tensor, const std::vector<int>& numbers,
                          const Rcpp::List& settings, int threads, const Rcpp::Function& report) {
  const ntf::Tensor view = ntf::view_tensor(tensor);
  const auto members = Rcpp::as<std::vector<std::vector<int>>>(settings["members"]);
  const bool test = Rcpp::as<bool>(settings["test"]);
  negbin::Request request = read_request(settings);
  negbin::Watch watch;
  std::vector<negbin::Model> trace;
  if (Rcpp::as<bool>(settings["trace"]) && numbers.size() == 1) {
    watch.kept = [&](const negbin::Model& model) { trace.push_back(model); };
  }
  std::unique_ptr<negbin::Network> network;
  std::unique_ptr<negbin::Baseline> baseline;
  std::vector<negbin::Outcome> outcomes;
  const negbin::Model* best = nullptr;
  double given_degrees = 0;
  double error = 0;
  ntf::supervise(
      [&](ntf::StopFlag& stop) {
        ntf::Team team(static_cast<std::size_t>(threads), stop);
        network = std::make_unique<negbin::Network>(view);
        baseline = std::make_unique<negbin::Baseline>(*network, team);
        request.start = read_cover(members, baseline->model());
        outcomes = negbin::search_each(*baseline, request, numbers, team, watch);
        best = &negbin::shortest(outcomes);
        watch.kept = nullptr;
        const bool saves = best->description_length < baseline->model().description_length;
        team.run(2, [&](std::size_t task) {
          if (task == 1) error = negbin::relative_error(*best);
          if (task == 1 || !test || !saves) return;
          ntf::Team alone(1, stop);
          given_degrees = negbin::saving_given_degrees(*best, request, alone, watch);
        });
      },
      [&] {
        Rcpp::checkUserInterrupt();
        report(static_cast<double>(watch.iterations), static_cast<int>(watch.rank));
      });
  Rcpp::List kept(trace.size());
  std::transform(trace.begin(), trace.end(), kept.begin(), export_model);
  return Rcpp::List::create(
      Rcpp::Named("model") = export_model(*best),
      Rcpp::Named("baseline") = export_model(baseline->model()),
      Rcpp::Named("given_degrees") = given_degrees, Rcpp::Named("relative_error") = error,
      Rcpp::Named("searches") = export_searches(outcomes), Rcpp::Named("trace") = kept,
      Rcpp::Named("record") = trace.empty() ? Rcpp::List() : export_record(*best->record));
}
