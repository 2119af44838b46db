#include <algorithm>
#include <array>
#include <memory>
#include <numeric>
#include <vector>

#include "bind_model.h"
#include "bindings.h"
#include "core/counts/sample.h"
#include "core/timeline/timeline.h"

namespace {

using ntf::negbin::Entry;
using ntf::negbin::Tenure;
using ntf::negbin::Timeline;

int number_of(const int r, const std::vector<int>& living) {
  return static_cast<int>(std::lower_bound(living.begin(), living.end(), r) - living.begin()) + 1;
}

// Everything is counted from 1, and communities in the order of `living`.
Rcpp::List export_entries(const std::vector<Entry>& entries, const std::vector<int>& living) {
  using E = const Entry&;
  return Rcpp::List::create(
      Rcpp::Named("node") = ntf::column(entries, [](E e) { return e.node + 1; }),
      Rcpp::Named("first") = ntf::column(entries, [](E e) { return e.begin + 1; }),
      Rcpp::Named("last") = ntf::column(entries, [](E e) { return e.end; }),
      Rcpp::Named("community") =
          ntf::column(entries, [&](E e) { return number_of(e.community, living); }),
      Rcpp::Named("probability") = ntf::column(entries, [](E e) { return e.probability; }));
}

// The slices of the tensor in which each community's life begins and ends, or NA.
Rcpp::IntegerMatrix export_lives(const ntf::negbin::Model& model) {
  const std::vector<int> living = model.living();
  const std::vector<std::size_t>& slice = model.record->network.tensor_slice;
  Rcpp::IntegerMatrix lives(static_cast<int>(living.size()), 2);
  for (int i = 0; i < lives.nrow(); ++i) {
    const auto& life = model.communities[living[i]].life;
    lives(i, 0) = life ? static_cast<int>(slice[life->begin]) + 1 : NA_INTEGER;
    lives(i, 1) = life ? static_cast<int>(slice[life->end - 1]) + 1 : NA_INTEGER;
  }
  return lives;
}

// The two communities of each bridge.
Rcpp::IntegerMatrix export_bridges(const ntf::negbin::TimedModel& timed) {
  const std::vector<int> living = timed.model.living();
  const std::vector<int> bridges = timed.model.bridges();
  Rcpp::IntegerMatrix ends(static_cast<int>(bridges.size()), 2);
  for (int i = 0; i < ends.nrow(); ++i) {
    for (const int end : {0, 1}) ends(i, end) = number_of(timed.ends_of(bridges[i])[end], living);
  }
  return ends;
}

// The model as `simulate()` reads it. The background is the first component, and bridges are last.
Rcpp::List export_process(const ntf::negbin::Model& model) {
  const ntf::negbin::Network& network = model.record->network;
  const auto slice = [&](int k) { return static_cast<int>(network.tensor_slice[k]); };
  std::vector<int> numbers = model.living();
  for (const int b : model.bridges()) numbers.push_back(b);
  numbers.insert(numbers.begin(), ntf::negbin::kBackground);
  ntf::negbin::Vertices all(network.vertices());
  std::iota(all.begin(), all.end(), 0);
  const auto nodes = static_cast<int>(network.tensor.nodes);
  Rcpp::NumericMatrix dilution(static_cast<int>(network.tensor.slices),
                               static_cast<int>(numbers.size()));
  std::vector<Tenure> spells;
  for (int i = 0; i < dilution.ncol(); ++i) {
    const ntf::negbin::Community& community = model.communities[numbers[i]];
    for (int k = 0; k < static_cast<int>(network.slices()); ++k) {
      dilution(slice(k), i) = community.dilution.empty() ? 1 : community.dilution[k];
    }
    for (const int v : i == 0 ? all : community.members) {
      std::array<double, 2> loading{};
      loading[network.side(v)] = model.loading(v, numbers[i]);
      if (!network.tensor.directed) loading[1] = loading[0];
      for (const ntf::negbin::Run& run : model.runs(v, numbers[i])) {
        spells.push_back(
            {network.role[v] % nodes, i, slice(run.begin), slice(run.end - 1) + 1, loading});
      }
    }
  }
  using S = const Tenure&;
  return Rcpp::List::create(
      Rcpp::Named("dilution") = dilution,
      Rcpp::Named("spells") = Rcpp::List::create(
          Rcpp::Named("node") = ntf::column(spells, [](S s) { return s.node + 1; }),
          Rcpp::Named("component") = ntf::column(spells, [](S s) { return s.component + 1; }),
          Rcpp::Named("first") = ntf::column(spells, [](S s) { return s.begin + 1; }),
          Rcpp::Named("last") = ntf::column(spells, [](S s) { return s.end; }),
          Rcpp::Named("sending") = ntf::column(spells, [](S s) { return s.loading[0]; }),
          Rcpp::Named("receiving") = ntf::column(spells, [](S s) { return s.loading[1]; })));
}

}  // namespace

// The timeline of a fit. `settings` has the fields of a TimelineRequest. `report` gets the steps of
// EM and the sweeps so far.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_timeline(const Rcpp::List& tensor, const Rcpp::List& settings, int threads,
                        const Rcpp::Function& report) {
  const ntf::Tensor view = ntf::view_tensor(tensor);
  const ntf::negbin::TimelineRequest request{
      Rcpp::as<std::vector<std::vector<int>>>(settings["members"]),
      Rcpp::as<std::vector<int>>(settings["first"]),
      Rcpp::as<double>(settings["description_length"]),
      Rcpp::as<std::size_t>(settings["rank"]),
      Rcpp::as<bool>(settings["test"]),
      static_cast<std::uint32_t>(Rcpp::as<int>(settings["seed"]))};
  ntf::negbin::Watch watch;
  std::unique_ptr<Timeline> found;
  ntf::supervise(
      [&](ntf::StopFlag& stop) {
        ntf::Team team(static_cast<std::size_t>(threads), stop);
        found = std::make_unique<Timeline>(view, request, team, watch);
      },
      [&] {
        Rcpp::checkUserInterrupt();
        report(static_cast<double>(watch.iterations));
      });
  const ntf::negbin::Model& model = found->best.model;
  const std::vector<int> living = model.living();
  return Rcpp::List::create(
      Rcpp::Named("stays") = export_entries(found->entries.firsts, living),
      Rcpp::Named("seconds") = export_entries(found->entries.seconds, living),
      Rcpp::Named("absences") = export_entries(found->entries.absences, living),
      Rcpp::Named("lives") = export_lives(model), Rcpp::Named("changes") = found->changes,
      Rcpp::Named("bridges") = export_bridges(found->best),
      Rcpp::Named("model") = ntf::export_model(model),
      Rcpp::Named("process") = export_process(model),
      Rcpp::Named("baseline") = ntf::export_model(found->groupless.model),
      Rcpp::Named("record") = ntf::export_record(*model.record),
      Rcpp::Named("offset") = found->offset(found->best),
      Rcpp::Named("given_degrees") = found->given_degrees,
      Rcpp::Named("stray") =
          model.communities[ntf::negbin::kBackground].episodes / model.record->weighted_links,
      Rcpp::Named("mobility") = found->mobility);
}
