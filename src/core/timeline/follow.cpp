#include "core/timeline/follow.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "core/search/driver.h"
#include "core/timeline/absences.h"
#include "core/timeline/paths.h"
#include "core/timeline/regroupings.h"

namespace ntf::negbin {
namespace {

// Guards on the sweeps after a regrouping, and on those of one round.
constexpr int kSweepsInTrial = 4;
constexpr int kSweepsInRound = 12;
// A sweep that gains less than this share of what the round has gained ends it.
constexpr double kSlightSweep = 0.02;

// A shake has this many rounds of sweeps and refits, and assumes this chance of a move in the
// first.
constexpr int kRoundsInShake = 5;
constexpr int kSweepsInShake = 4;
constexpr double kRestless = 0.125;
constexpr int kMostShakes = 4;

enum class Kind : std::uint8_t {
  kFewer,
  kExchanged,
  kPostponed,
  kSplit,
  kBridged,
  kBridgedSplit,
  kLife
};

// Every change is made to a copy, which replaces the timeline if its description is shorter.
class Follower {
 public:
  Follower(TimedModel& timed, const Random& random, Team& team, Watch& watch)
      : timed_(timed), random_(random), team_(team), watch_(watch) {}

  // Repeats a revision of the nodes' histories while it gains.
  template <typename Revise>
  void repeat(const Revise& revise) {
    double total = 0;
    for (int sweep = 0; sweep < kSweepsInRound; ++sweep) {
      TimedModel trial = timed_;
      if (!revise(trial)) return;
      const double gain = refit(trial, team_, watch_, 0);
      if (!(gain > 0) || trial.model.rank() < least_rank_) return;
      timed_ = std::move(trial);
      total += gain;
      if (gain < kSlightSweep * total) return;
    }
  }

  void move_nodes() {
    repeat([&](TimedModel& each) { return revise_paths(each, overlap, team_.stop()); });
    repeat(revise_absences);
  }

  // Until no merge, removal or split helps.
  void converge() {
    do {
      move_nodes();
    } while (attempt_all(Kind::kFewer, fewer(true)) ||
             attempt_all(Kind::kExchanged, exchanges(timed_)) ||
             attempt_all(Kind::kPostponed, postponements(timed_, Evidence(timed_))) ||
             attempt_all(Kind::kSplit, more(false)));
  }

  // Where nodes move fast or groups are faint, no move pays until the others are made. So paths are
  // drawn, at first as if moves were common, and the search goes on from where they lead.
  bool shake() {
    TimedModel trial = timed_;
    if (trial.model.rank() == 0) {
      const std::optional<Regrouping> guess = first_guess(trial, random_, team_.stop());
      if (!guess) return false;
      // The communities start with half of the links.
      trial.model.communities[kBackground].rate /= 2;
      guess->apply(trial);
      trial.reweigh();
    }
    for (int round = 0; round < kRoundsInShake && trial.model.rank() > 0; ++round) {
      Evidence evidence(trial);
      for (int sweep = 0; sweep < kSweepsInShake; ++sweep) {
        draw_paths(trial, evidence, round == 0 ? kRestless : 0, random_, team_.stop());
      }
      refit(trial, team_, watch_);
    }
    Follower(trial, random_, team_, watch_).converge();
    if (!(trial.model.description_length < timed_.model.description_length)) return false;
    timed_ = std::move(trial);
    return true;
  }

  // Until no bridge helps, nor a split that needs some.
  void bridge() {
    while (attempt_all(Kind::kBridged, bridgings(timed_)) ||
           attempt_all(Kind::kBridgedSplit,
                       bridged_splits(timed_, Evidence(timed_), random_, team_.stop()))) {
      converge();
    }
  }

  void join_successions() {
    while (const std::optional<Regrouping> next = succession(timed_)) {
      impose(*next);
      move_nodes();
    }
  }

  void limit_lives() {
    if (attempt_all(Kind::kLife, lives(timed_))) move_nodes();
  }

  void reach(const std::size_t rank) {
    const auto best_few = [](Regroupings all) {
      sort_by_promise(all);
      all.resize(std::min(all.size(), kAppraised));
      return all;
    };
    reach_rank(
        timed_.model, rank, *this, [&] { return best_few(fewer(false)); },
        [&] { return best_few(more(true)); });
    least_rank_ = timed_.model.rank();
    move_nodes();
  }

  double appraise(const Regrouping& regrouping) {
    TimedModel trial = timed_;
    regrouping.apply(trial);
    const double gain = refit(trial, team_, watch_);
    if (trial.model.rank() == timed_.model.rank()) return kNoBar;
    return gain;
  }

  void impose(const Regrouping& regrouping) {
    regrouping.apply(timed_);
    refit(timed_, team_, watch_);
  }

  bool overlap = false;

 private:
  Regroupings fewer(const bool partial) const {
    Regroupings all = merges(timed_, Evidence(timed_), partial);
    for (Regrouping& each : removals(timed_)) all.push_back(std::move(each));
    return all;
  }

  // Unless `forced`, only of the communities whose links have changed since they were last asked.
  Regroupings more(const bool forced) {
    std::vector<int> sources = timed_.model.living();
    const auto is_asked = [&](int r) {
      const double now = timed_.model.communities[r].episodes;
      double& then = asked_[r];
      if (!forced && std::abs(now - then) <= kChanged * then) return true;
      then = now;
      return false;
    };
    sources.erase(std::remove_if(sources.begin(), sources.end(), is_asked), sources.end());
    sources.push_back(kUnassigned);
    return splits(timed_, Evidence(timed_), sources, forced, random_, team_.stop());
  }

  // Nodes move after the regrouping, for as long as that may yet make it pay.
  bool attempt(const Regrouping& regrouping) {
    TimedModel trial = timed_;
    regrouping.apply(trial);
    double gain = refit(trial, team_, watch_, -regrouping.stake);
    double hope = regrouping.stake;
    for (int sweep = 0; sweep < kSweepsInTrial && gain <= 0 && gain + hope > 0; ++sweep) {
      if (!revise_paths(trial, overlap, team_.stop())) break;
      hope = refit(trial, team_, watch_, 0);
      gain += hope;
    }
    if (!(gain > 0) || trial.model.rank() < least_rank_) return false;
    timed_ = std::move(trial);
    return true;
  }

  // A regrouping that failed is tried again once its promise has changed.
  bool is_due(const Kind kind, const Regrouping& each) const {
    const auto then = failed_.find({kind, each.communities});
    return then == failed_.end() ||
           each.promise - then->second > kChanged * (std::abs(then->second) + each.stake);
  }

  // In order of promise, and at most one for each community, since the others' estimates go stale.
  bool attempt_all(const Kind kind, Regroupings all) {
    sort_by_promise(all);
    std::set<int> changed;
    Tries tries;
    for (const Regrouping& each : all) {
      const auto [r, s] = each.communities;
      if (tries.spent()) break;
      if (each.promise + each.stake / 2 <= 0 || !is_due(kind, each)) continue;
      if (changed.count(r) + changed.count(s) > 0 || !(lives_on(r) && lives_on(s))) continue;
      if (tries.note(attempt(each))) {
        changed.insert({r, s});
        asked_.erase(r);
        asked_.erase(s);
      } else {
        failed_[{kind, each.communities}] = each.promise;
      }
    }
    return tries.any_kept;
  }

  bool lives_on(const int r) const {
    return r == kUnassigned || !timed_.model.communities[r].members.empty();
  }

  TimedModel& timed_;
  Random random_;
  Team& team_;
  Watch& watch_;
  std::size_t least_rank_ = 0;
  std::map<int, double> asked_;  // By community: its episodes when it was last asked to split.
  std::map<std::pair<Kind, std::array<int, 2>>, double> failed_;  // Each with its promise.
};

// Whether there are no communities, or the background holds most of the links.
bool is_faint(const TimedModel& timed) {
  return 2 * timed.model.communities[kBackground].episodes > timed.model.record->weighted_links;
}

}  // namespace

double refit(TimedModel& timed, Team& team, Watch& watch, const double bar) {
  timed.rebuild();
  return Descent(timed.model, team, watch).refit(bar);
}

void find_absences(TimedModel& timed, Team& team, Watch& watch) {
  Follower(timed, Random(0, 0, 0), team, watch).repeat(revise_absences);
}

void follow(TimedModel& timed, const Start start, const std::size_t rank, const Random& random,
            Team& team, Watch& watch) {
  Follower follower(timed, random, team, watch);
  if (start != Start::kFit) {
    if (start == Start::kUnfolded) {
      refit(timed, team, watch);
      unfold_overlaps(timed, team.stop());
    }
    for (const int r : timed.model.living()) {
      timed.forget_profile(r);
      timed.model.communities[r].layer = 0;
    }
    // Free affinities can explain a node that has left as a faint member, so they come later.
    const double evenness = std::exchange(timed.model.evenness, kMostEvenness);
    timed.model.holds_evenness = true;
    refit(timed, team, watch);
    follower.converge();
    bool stuck = start == Start::kFresh && is_faint(timed);
    for (int shakes = 0; stuck && shakes < kMostShakes; ++shakes) stuck = follower.shake();
    follower.bridge();
    timed.model.evenness = evenness;
    timed.model.holds_evenness = false;
    refit(timed, team, watch);
  } else {
    follower.repeat(revise_absences);
  }
  follower.overlap = true;
  follower.converge();
  follower.bridge();
  follower.limit_lives();
  follower.join_successions();
  if (rank > 0) follower.reach(rank);
  timed.put_dominant_first();
}

}  // namespace ntf::negbin
