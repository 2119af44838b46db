// The count model on every kind of tensor and request, on threads and cancelled.
#include <cmath>
#include <cstdio>
#include <vector>

#include "core/counts/residual.h"
#include "core/counts/sample.h"
#include "core/search/analysis.h"
#include "core/search/doubt.h"
#include "driver.h"
#include "network.h"

namespace {

namespace negbin = ntf::negbin;

using Cover = std::vector<negbin::Vertices>;

struct Cancelled {};

struct Analysis {
  negbin::Request request;
  Cover start;
  std::vector<int> numbers{1, 2};  // The searches: one of each kind of start.
  std::size_t threads = 1;
  bool cancel = false;
};

struct Finding {
  Cover cover;
  double description_length = 0;
  double saving = 0;
  double given_degrees = 0;
  double relative_error = 0;
};

Finding find(const ntf::Tensor& tensor, const Analysis& analysis, ntf::Team& team,
             negbin::Watch& watch) {
  const negbin::Network network(tensor, team);
  const negbin::Baseline baseline(network, team);
  negbin::Request request = analysis.request;
  for (const negbin::Vertices& members : analysis.start) {
    request.start.push_back(negbin::proposal_of(baseline.model(), members));
  }
  const std::vector<negbin::Outcome> outcomes =
      negbin::search_each(baseline, request, analysis.numbers, team, watch);
  const negbin::Model& best = negbin::shortest(outcomes);
  Finding found;
  for (const int r : best.living()) found.cover.push_back(best.communities[r].members);
  found.description_length = best.description_length;
  found.saving = baseline.model().description_length - best.description_length;
  found.relative_error = negbin::relative_error(best, team);
  if (found.saving > 0) {
    found.given_degrees = negbin::saving_given_degrees(best, analysis.request, team, watch);
  }
  for (const std::vector<double>& own : negbin::member_probabilities(best, {1, 0, 0}, team)) {
    for (const double each : own) expect(each >= 0 && each <= 1 + 1e-9, "a probability is one");
  }
  return found;
}

// Another thread looks on, as R's does.
Finding analyse(const Planted& network, const Analysis& analysis) {
  Finding found;
  negbin::Watch watch;
  ntf::supervise(
      [&](ntf::StopFlag& stop) {
        ntf::Team team(analysis.threads, stop);
        do {
          found = find(network.tensor(), analysis, team, watch);
        } while (analysis.cancel);
      },
      [&] {
        if (watch.iterations > 0 && watch.rank > 0 && analysis.cancel) throw Cancelled();
      });
  expect(std::isfinite(found.description_length) && std::isfinite(found.saving) &&
             std::isfinite(found.given_degrees),
         "description lengths are finite");
  expect(std::isfinite(found.relative_error) && found.relative_error >= 0, "the error is a norm");
  return found;
}

Finding analyse_on_threads(const Planted& network, Analysis analysis) {
  Finding alone = analyse(network, analysis);
  analysis.threads = 2;
  const Finding shared = analyse(network, analysis);
  expect(shared.description_length == alone.description_length && shared.cover == alone.cover &&
             shared.given_degrees == alone.given_degrees,
         "threads do not change the count model");
  return alone;
}

void fix_ranks(const Planted& network) {
  for (const std::size_t rank : {1, 2, 5}) {
    Analysis analysis;
    analysis.request.rank = rank;
    expect(analyse(network, analysis).cover.size() == rank, "a search ends at the rank given");
  }
}

// The members that were found, with a further community that crosses them all.
void start_from_members(const Planted& network, const Cover& cover) {
  Analysis analysis;
  analysis.numbers = {1};
  analysis.start = cover;
  analysis.start.push_back({0, 1, 2, 3, 4, 5});
  analysis.request.freedom = negbin::Freedom::kNone;
  expect(analyse(network, analysis).cover == analysis.start, "held members stay");
  for (const auto freedom : {negbin::Freedom::kVertices, negbin::Freedom::kCommunities}) {
    analysis.request.freedom = freedom;
    expect(analyse(network, analysis).saving > 0, "given members can be improved on");
  }
}

void count_each_tensor() {
  std::puts("Count model: direction x weights x mask x threads, fixed ranks and given members");
  for (const bool directed : {false, true}) {
    for (const auto weights : {ntf::Weights::kBinary, ntf::Weights::kCount, ntf::Weights::kSum}) {
      for (const bool masked : {false, true}) {
        const Planted network({61, 24, 4000, directed, weights, masked});
        const Finding found = analyse_on_threads(network, {});
        expect(found.cover.size() == Planted::kGroups, "the search ends at the planted rank");
        expect(found.saving > 0, "the planted groups shorten the description");
        fix_ranks(network);
        start_from_members(network, found.cover);
      }
    }
  }
}

void count_odd_tensors() {
  std::puts("Count model: one slice, a handful of links, and far more slices than links");
  for (const bool directed : {false, true}) {
    for (const Plan& plan :
         {Plan{61, 1, 400, directed}, Plan{23, 13, 5, directed}, Plan{23, 3000, 300, directed}}) {
      analyse_on_threads(Planted(plan), {});
    }
  }
}

// A single search has the whole team, where several have a thread each.
void count_on_threads() {
  std::puts("Threads: inside a search of the count model, and cancelled");
  const Planted network({3000, 13, 200000, true});
  Analysis analysis;
  analysis.numbers = {1};
  expect(analyse_on_threads(network, analysis).saving > 0, "a large network's groups are found");
  analysis.threads = 3;
  analysis.cancel = true;
  for (const std::vector<int>& numbers : {std::vector<int>{1}, std::vector<int>{1, 2}}) {
    analysis.numbers = numbers;
    try {
      analyse(network, analysis);
    } catch (const Cancelled&) {
      continue;
    }
    expect(false, "an interrupt reaches the caller");
  }
}

// Members come and go in two communities, the third has none, and every fourth slice is empty.
void draw_each_process() {
  std::puts("Draws: direction x binary x recurrence");
  negbin::Process process{{}, std::vector<double>(80, 0.05), 20, 30, false, false, 1, 5};
  for (std::size_t k = 0; k < process.intensity.size(); k += 4) process.intensity[k] = 0;
  for (int node = 0; node < 30; ++node) {
    process.spells.push_back({node, 0, 0, 20, {0.3, 0.3}});
    process.spells.push_back({node, 1, 0, 1 + node % 19, {1, 1}});
    process.spells.push_back({node, 2, 1 + node % 19, 20, {1, 1}});
  }
  const ntf::StopFlag stop;
  for (const int kind : {0, 1, 2, 3}) {
    process.directed = kind % 2 == 1;
    process.binary = kind > 1;
    for (const double recurrence : {0.1, 3.0, 15.0}) {
      process.recurrence = recurrence;
      for (const negbin::Contact& each : negbin::draw_contacts(process, {1, 0, 0}, stop).contacts) {
        expect(each.from != each.to && each.slice % 4 != 0 && each.slice < 20 && each.count >= 1,
               "a drawn link is one that the model allows");
      }
    }
  }
}

}  // namespace

void exercise_counts() {
  draw_each_process();
  count_each_tensor();
  count_odd_tensors();
  count_on_threads();
}
