#include "core/search/search.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <utility>

#include "core/search/pruning.h"

namespace ntf::negbin {
namespace {

// A merge or removal is tried unless it seems to lose this many times what it would save.
constexpr double kLongestOdds = 2;
// What was tried on a community is tried again once it has changed by this share.
constexpr double kChanged = 0.125;
// A rank that was asked for is reached by the best of this many changes at each step.
constexpr std::size_t kAppraised = 4;

// Remembers what has been tried on which communities, and as they then were.
class Memory {
 public:
  // True the first time, and whenever one of the two has changed.
  bool due(const Model& model, const int first, const int second) {
    const auto [at, fresh] = tried_.try_emplace({first, second});
    const State now{state_of(model, first), state_of(model, second)};
    for (std::size_t i = 0; i < now.size() && !fresh; ++i) {
      const Stamp& then = at->second[i];
      if (now[i].turnover - then.turnover > kChanged * now[i].size) break;
      if (std::abs(now[i].episodes - then.episodes) > kChanged * then.episodes) break;
      if (i + 1 == now.size()) return false;
    }
    at->second = now;
    return true;
  }

 private:
  struct Stamp {
    double size;
    double turnover;
    double episodes;
  };
  using State = std::array<Stamp, 2>;

  static Stamp state_of(const Model& model, const int r) {
    const Community& community = model.communities[r];
    return {static_cast<double>(community.members.size()), static_cast<double>(community.turnover),
            community.episodes};
  }

  std::map<std::pair<int, int>, State> tried_;
};

class Search {
 public:
  Search(Model& model, const Random& random, Team& team, Watch& watch)
      : descent(model, team, watch), model_(model), random_(random), team_(team) {}

  void start_from(const Cover& cover) {
    Change change;
    for (const Vertices& members : cover) change.added.push_back(proposal_of(model_, members));
    if (cover.empty()) change.added = partition_of(model_, kBackground, random_, team_.stop());
    descent.impose(change);
  }

  // Until no merge, removal or split helps.
  void settle(const bool overlap) {
    do {
      descent.polish(overlap);
    } while (!descent.done() && (prune() || split(false) || (overlap && split(true))));
  }

  void explore() {
    while (!descent.done() && add()) settle(true);
  }

  void reach(const std::size_t rank) {
    while (model_.rank() != rank) {
      const std::vector<Change> changes = model_.rank() > rank ? fewer() : more();
      if (changes.empty()) break;
      std::vector<double> gains;
      for (const Change& each : changes) gains.push_back(descent.appraise(each));
      descent.impose(changes[std::max_element(gains.begin(), gains.end()) - gains.begin()]);
    }
    descent.polish(true);
  }

  Descent descent;

 private:
  bool lives(const int r) const { return r == kBackground || !model_.communities[r].members.empty(); }

  Change change_of(const Pruning& pruning) const {
    if (pruning.into == kBackground) return {{pruning.community}, {}};
    const Community& a = model_.communities[pruning.community];
    const Community& b = model_.communities[pruning.into];
    Proposal merged{{}, a.counts, 0};
    std::set_union(a.members.begin(), a.members.end(), b.members.begin(), b.members.end(),
                   std::back_inserter(merged.members));
    for (std::size_t k = 0; k < b.counts.size(); ++k) merged.counts[k] += b.counts[k];
    return {{pruning.community, pruning.into}, {std::move(merged)}};
  }

  bool prune() {
    bool changed = false;
    for (const Pruning& each : prunings(model_, team_)) {
      if (each.odds > kLongestOdds || descent.done()) break;
      if (!lives(each.community) || !lives(each.into)) continue;
      const int other = each.into == kBackground ? each.community : each.into;
      if (pruned_.due(model_, each.community, other) && descent.attempt(change_of(each))) {
        changed = true;
      }
    }
    return changed;
  }

  bool split(const bool by_period) {
    Memory& memory = by_period ? split_in_time_ : split_;
    std::vector<Change> changes;
    for (const int r : model_.living()) {
      if (memory.due(model_, r, r)) changes.push_back({{r}, {}});
    }
    const std::size_t seed = random_.below(std::numeric_limits<std::size_t>::max());
    team_.run(changes.size(), [&](std::size_t i) {
      Random random(seed, i, 0);
      changes[i].added = propose_split(model_, changes[i].removed[0], by_period, random, team_.stop());
    });
    bool changed = false;
    for (const Change& each : changes) {
      if (!each.added.empty() && !descent.done() && descent.attempt(each)) changed = true;
    }
    return changed;
  }

  // Whether a community that was added since the proposal was made has its members and its times.
  bool is_taken(const Proposal& proposal, const int first_new) const {
    std::map<int, std::size_t> common;
    for (const int v : proposal.members) {
      for (const Membership& each : model_.memberships[v]) {
        if (each.community >= first_new) ++common[each.community];
      }
    }
    return std::any_of(common.begin(), common.end(), [&](const auto& each) {
      if (2 * each.second <= proposal.members.size()) return false;
      const std::vector<double>& counts = model_.communities[each.first].counts;
      double unexplained = 0;
      for (std::size_t k = 0; k < counts.size(); ++k) {
        unexplained += proposal.counts[k] / 2 - std::min(proposal.counts[k], counts[k]);
      }
      return unexplained < 0;
    });
  }

  bool add() {
    if (!split_.due(model_, kBackground, kBackground)) return false;
    bool changed = false;
    const auto first_new = static_cast<int>(model_.communities.size());
    for (Proposal& each : propose_additions(model_, random_, team_)) {
      if (descent.done() || is_taken(each, first_new)) continue;
      if (descent.attempt({{}, {std::move(each)}})) changed = true;
    }
    return changed;
  }

  std::vector<Change> fewer() {
    std::vector<Change> changes;
    for (const Pruning& each : prunings(model_, team_)) {
      if (changes.size() < kAppraised) changes.push_back(change_of(each));
    }
    return changes;
  }

  // Each of the largest sources gives up its most promising part, or else half of its members.
  std::vector<Change> more() {
    std::vector<int> sources = model_.living();
    std::stable_sort(sources.begin(), sources.end(), [&](int a, int b) {
      return model_.communities[a].members.size() > model_.communities[b].members.size();
    });
    sources.resize(std::min(sources.size(), kAppraised));
    sources.push_back(kBackground);
    std::vector<Change> changes;
    for (const int source : sources) {
      const std::vector<Proposal> parts = partition_of(model_, source, random_, team_.stop());
      const auto best = std::max_element(
          parts.begin(), parts.end(),
          [](const Proposal& a, const Proposal& b) { return a.promise < b.promise; });
      if (best == parts.end()) continue;
      const Vertices& all = model_.communities[source].members;
      Vertices rest;
      std::set_difference(all.begin(), all.end(), best->members.begin(), best->members.end(),
                          std::back_inserter(rest));
      changes.push_back({{}, {*best}});
      if (rest.size() < kFewestMembers) continue;
      changes.push_back({{source}, {*best, proposal_of(model_, std::move(rest))}});
    }
    return changes;
  }

  Model& model_;
  Random random_;
  Team& team_;
  Memory split_;
  Memory split_in_time_;
  Memory pruned_;
};

}  // namespace

Outcome search(const Model& baseline, const Request& request, Random random, Team& team,
               Watch& watch) {
  Model model = baseline;
  Search search(model, random, team, watch);
  search.descent.goal = request.goal;
  search.start_from(request.start);
  if (request.freedom == Request::Freedom::kVertices) search.descent.polish(true);
  if (request.freedom == Request::Freedom::kCommunities) {
    search.settle(false);
    search.settle(true);
    if (model.description_length >= baseline.description_length) {
      search.descent.attempt({model.living(), {}});
    }
    search.explore();
    if (request.rank > 0) search.reach(request.rank);
  }
  return {model, search.descent.iterations(), search.descent.converged()};
}

}  // namespace ntf::negbin
