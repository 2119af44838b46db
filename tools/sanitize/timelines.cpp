// Timelines of every kind of tensor, from good and bad first guesses, on threads and cancelled.
#include <algorithm>
#include <cstdio>
#include <set>
#include <vector>

#include "core/timeline/timeline.h"
#include "driver.h"
#include "network.h"

namespace {

struct Cancelled {};

// Every `rank`-th node stands in for a fit's community, so communities must be split and merged.
ntf::negbin::Entries follow(const ntf::Tensor& tensor, std::size_t rank, std::size_t threads,
                            bool cancel = false) {
  ntf::negbin::TimelineRequest request;
  request.members.resize(rank);
  for (std::size_t role = 0; role < tensor.nodes * (tensor.directed ? 2 : 1); ++role) {
    request.members[role % rank].push_back(static_cast<int>(role) + 1);
  }
  request.rank = rank == 3 ? rank : 0;
  ntf::negbin::Entries entries;
  ntf::negbin::Watch watch;
  ntf::supervise(
      [&](ntf::StopFlag& stop) {
        ntf::Team team(threads, stop);
        do {
          entries = ntf::negbin::Timeline(tensor, request, team, watch).entries;
        } while (cancel);
      },
      [&] {
        if (cancel && watch.iterations > 0) throw Cancelled();
      });
  expect(!entries.firsts.empty(), "a timeline has stays");
  for (const auto* rows : {&entries.firsts, &entries.seconds, &entries.absences}) {
    for (const ntf::negbin::Entry& row : *rows) {
      expect(row.begin >= 0 && row.begin < row.end && row.end <= static_cast<int>(tensor.slices),
             "a stay lies within the slices");
      expect(row.probability >= 0 && row.probability <= 1, "a stay has a probability");
    }
  }
  return entries;
}

void follow_each_tensor() {
  std::puts("Timelines: each kind of tensor");
  for (const bool directed : {false, true}) {
    for (const bool masked : {false, true}) {
      for (const ntf::Weights weights : {ntf::Weights::kBinary, ntf::Weights::kSum}) {
        const Planted network({61, 13, 2500, directed, weights, masked});
        for (const std::size_t rank : {1, 3, 20}) follow(network.tensor(), rank, 2);
      }
    }
  }
  // One slice, a handful of links, and far more slices than links.
  for (const Plan& plan : {Plan{61, 1, 400}, Plan{23, 13, 5}, Plan{23, 3000, 300}}) {
    const Planted network(plan);
    for (const std::size_t rank : {1, 4}) follow(network.tensor(), rank, 2);
  }
}

void follow_on_threads() {
  std::puts("Timelines: on threads, and cancelled");
  const Planted network({1000, 13, 50000});
  const auto alone = follow(network.tensor(), 2, 1).firsts;
  const auto shared = follow(network.tensor(), 2, 3).firsts;
  std::set<int> communities;
  for (const ntf::negbin::Entry& row : alone) communities.insert(row.community);
  const auto same = [](const ntf::negbin::Entry& x, const ntf::negbin::Entry& y) {
    return x.end == y.end && x.community == y.community && x.probability == y.probability;
  };
  expect(communities.size() >= Planted::kGroups, "the planted groups are told apart");
  expect(std::equal(alone.begin(), alone.end(), shared.begin(), shared.end(), same),
         "threads do not change a timeline");
  try {
    follow(network.tensor(), 2, 3, true);
  } catch (const Cancelled&) {
    return;
  }
  expect(false, "an interrupt reaches the caller");
}

}  // namespace

void exercise_timelines() {
  follow_each_tensor();
  follow_on_threads();
}
