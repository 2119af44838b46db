#include <algorithm>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "bind_model.h"
#include "bindings.h"
#include "core/counts/residual.h"
#include "core/search/analysis.h"
#include "core/search/doubt.h"

namespace {

namespace negbin = ntf::negbin;
using ntf::export_model;
using ntf::export_record;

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

Rcpp::List export_searches(const std::vector<negbin::Outcome>& outcomes) {
  using O = const negbin::Outcome&;
  return Rcpp::List::create(
      Rcpp::Named("loss") = ntf::column(outcomes, [](O o) { return o.model.description_length; }),
      Rcpp::Named("iterations") =
          ntf::column(outcomes, [](O o) { return static_cast<int>(o.iterations); }),
      Rcpp::Named("converged") = ntf::column(outcomes, [](O o) { return o.converged; }),
      Rcpp::Named("chosen") =
          ntf::column(outcomes, [](O o) { return static_cast<int>(o.model.rank()); }));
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
        network = std::make_unique<negbin::Network>(view, team);
        baseline = std::make_unique<negbin::Baseline>(*network, team);
        request.start = negbin::proposals_of(baseline->model(), members);
        outcomes = negbin::search_each(*baseline, request, numbers, team, watch);
        best = &negbin::shortest(outcomes);
        watch.kept = nullptr;
        const bool saves = best->description_length < baseline->model().description_length;
        error = negbin::relative_error(*best, team);
        if (test && saves)
          given_degrees = negbin::saving_given_degrees(*best, request, team, watch);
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

// The `vertex`, `community` and `probability` of each membership, with the model fitted to these
// `members`. Each community must have a vertex with links.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_member_probabilities(const Rcpp::List& tensor,
                                    const std::vector<std::vector<int>>& members, int seed,
                                    int threads) {
  const ntf::Tensor view = ntf::view_tensor(tensor);
  std::vector<int> vertex;
  std::vector<int> community;
  std::vector<double> probability;
  ntf::run_interruptibly(threads, [&](ntf::Team& team) {
    const negbin::Network network(view, team);
    const negbin::Baseline baseline(network, team);
    negbin::Request request;
    request.freedom = negbin::Freedom::kNone;
    request.start = negbin::proposals_of(baseline.model(), members);
    negbin::Watch unheard;
    const negbin::Model model = negbin::search(baseline.model(), request, 1, team, unheard).model;
    const std::vector<std::vector<double>> found = negbin::member_probabilities(
        model, ntf::Random(static_cast<std::uint32_t>(seed), 0, 0), team);
    for (int v = 0; v < network.vertices(); ++v) {
      for (std::size_t i = 0; i < found[v].size(); ++i) {
        vertex.push_back(network.role[v] + 1);
        community.push_back(model.memberships[v][i].community);
        probability.push_back(found[v][i]);
      }
    }
  });
  return Rcpp::List::create(Rcpp::Named("vertex") = vertex, Rcpp::Named("community") = community,
                            Rcpp::Named("probability") = probability);
}
