#include "core/timeline/timeline.h"

#include <algorithm>
#include <utility>

#include "core/timeline/follow.h"

namespace ntf::negbin {
namespace {

// Above this many links, searches run one at a time, so that the first can spare all the others.
constexpr std::size_t kLargeNetwork = 150000;

}  // namespace

Timeline::Timeline(const Tensor& tensor, const TimelineRequest& request, Team& team, Watch& watch)
    : network(tensor, team),
      times(network),
      baseline(network, team),
      groupless(times, baseline.model(), {}),
      best(groupless) {
  team.run(2, [&](std::size_t task) {
    Team alone(1, team.stop());
    if (task == 0) start(request, alone, watch);
    if (task == 0) return;
    refit(groupless, alone, watch);
    find_absences(groupless, alone, watch);
  });
  search(request, team, watch);
  summarise(request, team, watch);
  if (request.test && best.model.rank() > 0 && length(best) < length(groupless)) {
    given_degrees = saving_given_degrees(team, watch);
  }
}

// `best` becomes the timeline in which nothing changes.
void Timeline::start(const TimelineRequest& request, Team& team, Watch& watch) {
  Request held;
  held.freedom = Freedom::kNone;
  held.start = proposals_of(baseline.model(), request.members);
  Model fixed = negbin::search(baseline.model(), held, 1, team, watch).model;
  fit_length_ =
      request.description_length != 0 ? request.description_length : fixed.description_length;
  fixed.record = reweighed_.emplace(fixed, team).model().record;
  Descent(fixed, team, watch).refit();
  offset_ = fit_length_ - fixed.description_length;
  best = TimedModel(times, fixed, request.first);
  refit(best, team, watch);
}

// The searches start in the ways of `Start`, in turn. Those from the fit are spared if its
// communities stood for something else: for absences, which alone save most of what the fit does,
// or for moves, which have saved more than the fit takes to name all its members.
void Timeline::search(const TimelineRequest& request, Team& team, Watch& watch) {
  std::vector<TimedModel> ends{groupless, best, best};
  ends[0].model.record = best.model.record;
  for (const int i : times.linked) ends[1].histories[i].present = groupless.histories[i].present;
  if (best.model.rank() == 0) ends.erase(ends.begin() + 1, ends.end());
  const double plain = baseline.model().description_length;
  const double by_absences = plain - length(groupless);
  const bool mostly_absences = 2 * by_absences > plain - fit_length_;
  const double enough =
      fit_length_ - (mostly_absences ? 0 : by_absences) - best.model.members_length();
  const std::size_t together = mostly_absences || network.tensor.links() > kLargeNetwork ? 1 : 2;
  for (std::size_t done = 0; done < ends.size(); done += together) {
    const auto is_enough = [&](const TimedModel& each) { return length(each) < enough; };
    const auto next = ends.begin() + static_cast<std::ptrdiff_t>(done);
    if (request.rank == 0 && std::any_of(ends.begin(), next, is_enough))
      ends.erase(next, ends.end());
    team.run(std::min(together, ends.size() - done), [&](std::size_t task) {
      const std::size_t i = done + task;
      Team alone(1, team.stop());
      follow(ends[i], static_cast<Start>(i), request.rank, Random(request.seed, 0, i), alone,
             watch);
    });
  }
  const auto has_no_groups = [](const TimedModel& each) { return each.model.rank() == 0; };
  ends.erase(std::remove_if(ends.begin(), ends.end(), has_no_groups), ends.end());
  ends.insert(ends.begin(), groupless);
  const auto demerit = [&](const TimedModel& each) {
    const std::size_t rank = std::max<std::size_t>(each.model.rank(), 1);
    const std::size_t off = std::max(rank, request.rank) - std::min(rank, request.rank);
    return std::make_pair(request.rank == 0 ? 0 : off, length(each));
  };
  TimedModel& shortest =
      *std::min_element(ends.begin(), ends.end(),
                        [&](const auto& a, const auto& b) { return demerit(a) < demerit(b); });
  changes = shortest.has_changes() && length(shortest) < fit_length_;
  if (changes || request.description_length == 0) best = std::move(shortest);
}

// Where nodes move, the likeliest community in each slice is right more often than the likeliest
// path is. It is reported unless the description is then longer than with no change.
void Timeline::summarise(const TimelineRequest& request, Team& team, Watch& watch) {
  const Posterior posterior(best, request.seed, team, watch);
  if (best.has_moves()) {
    TimedModel modal = best;
    for (const int i : times.linked) modal.histories[i].first = posterior.modes(i);
    refit(modal, team, watch);
    const bool pays = length(modal) < std::min(fit_length_, length(groupless));
    if (pays && modal.model.rank() == best.model.rank()) best = std::move(modal);
    mobility = posterior.mobility();
  }
  entries = Entries(best, posterior);
}

// Absences say nothing once every slice's degrees are given.
double Timeline::saving_given_degrees(Team& team, Watch& watch) const {
  const Baseline degrees(*baseline.model().record, team);
  TimedModel given(times, degrees.model(), {});
  for (std::size_t r = 1; r < best.model.communities.size(); ++r) {
    const Community& own = best.model.communities[r];
    Community& community = given.model.communities[given.open_community(kBackground)];
    community.layer = own.layer;
    community.bridged = own.bridged;
    community.life = own.life;
  }
  for (const int i : times.linked) {
    given.histories[i].first = best.histories[i].first;
    given.histories[i].seconds = best.histories[i].seconds;
  }
  return refit(given, team, watch, 0);
}

}  // namespace ntf::negbin
