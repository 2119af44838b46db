#include "core/search/search.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <utility>

#include "core/search/driver.h"
#include "core/search/hidden.h"
#include "core/search/pruning.h"

namespace ntf::negbin {
namespace {

// A merge or removal is tried unless it seems to lose this many times what it would save.
constexpr double kLongestOdds = 2;

// Proposals look at one pair in this many. That leaves about a million links, or ten pairs for each
// vertex if that is more, which is ample for groups that stand out.
int sampling(const Network& network) {
  const std::size_t by_size = network.tensor.links() / 1000000;
  const std::size_t by_density = network.tensor.pairs() / network.role.size() / 10;
  return std::max(least_sampling(network, network.tensor.pairs()),
                  static_cast<int>(std::min(by_size, by_density)));
}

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
      : descent(model, team, watch),
        model_(model),
        random_(random),
        team_(team),
        every_(sampling(model.record->network)),
        scratch_(model.activity.size(), kNone) {}

  // From the groups of periods, if wanted and if there are any, or else from those of all time.
  void start(const bool by_period) {
    std::vector<Split> scales;
    if (by_period) scales = proposer(kBackground).by_period();
    if (scales.empty()) scales = {proposer(kBackground).partition()};
    const Network& network = model_.record->network;
    const int least = least_sampling(network, network.tensor.pairs());
    if (scales[0].promise > 0 || every_ == least) {
      descent.impose({{}, scales[0].parts});
      return;
    }
    every_ = least;  // Groups too faint for a sample may yet show in more of the links.
    start(by_period);
  }

  // Until no merge, removal or split helps.
  void settle(const bool overlap) {
    unassigned_ = 0;
    do {
      descent.polish(overlap);
    } while (!descent.done() && (prune(overlap) || split(overlap) || gather(overlap) ||
                                 (overlap && (regroup() || descent.widen()))));
  }

  void explore() {
    while (!descent.done() && (add() || release())) settle(true);
  }

  void reach(const std::size_t rank) {
    reach_rank(
        model_, rank, descent, [&] { return fewer(); }, [&] { return more(); });
    descent.polish(true);
  }

  Descent descent;

 private:
  bool lives(const int r) const {
    return r == kBackground || !model_.communities[r].members.empty();
  }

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

  bool prune(const bool overlap) {
    Tries tries;
    for (const Pruning& each : prunings(model_, team_)) {
      if (each.odds > kLongestOdds || descent.done() || (each.odds > 1 && tries.spent())) break;
      if (each.into == kBackground && !overlap) continue;
      if (!lives(each.community) || !lives(each.into)) continue;
      const int other = each.into == kBackground ? each.community : each.into;
      if (pruned_.due(model_, each.community, other))
        tries.note(descent.attempt(change_of(each), false));
    }
    return tries.any_kept;
  }

  Proposer proposer(const int source) {
    const Random random(random_.below(std::numeric_limits<std::size_t>::max()), 0, 0);
    return {model_, source, every_, random, scratch_, team_};
  }

  // What is proposed for each community that has changed since it was last asked.
  template <typename Found>
  std::vector<std::pair<int, Found>> splits(Memory& memory, Found (Proposer::*propose)()) {
    std::vector<std::pair<int, Found>> found;
    for (const int r : model_.living()) {
      if (memory.due(model_, r, r)) found.emplace_back(r, Found());
    }
    const std::size_t seed = random_.below(std::numeric_limits<std::size_t>::max());
    constexpr std::size_t kMostTasks = 64;  // Each clears a list of all the vertices.
    const std::size_t tasks = std::min(found.size(), kMostTasks);
    team_.run(tasks, [&](const std::size_t task) {
      Team alone(1, team_.stop());
      std::vector<int> scratch(scratch_.size(), kNone);
      for (std::size_t i = task; i < found.size(); i += tasks) {
        Proposer each(model_, found[i].first, every_, Random(seed, i, 0), scratch, alone);
        found[i].second = (each.*propose)();
      }
    });
    return found;
  }

  bool replace(const int r, const std::vector<Proposal>& parts, const bool long_shot) {
    return parts.size() > 1 && !descent.done() && descent.attempt({{r}, parts, long_shot}, false);
  }

  bool split(const bool overlap) {
    auto found = splits(split_[overlap ? 1 : 0], &Proposer::split);
    const auto merit = [&](const std::pair<int, Split>& each) {
      return each.second.promise /
             static_cast<double>(model_.communities[each.first].members.size());
    };
    std::stable_sort(found.begin(), found.end(),
                     [&](const auto& a, const auto& b) { return merit(a) > merit(b); });
    Tries tries;
    for (auto& [r, split] : found) {
      if (split.parts.size() < 2) continue;
      const bool hopeful = split.promise > 0 || !(overlap || tries.spent());
      if (hopeful && tries.note(replace(r, split.parts, split.promise <= 0))) continue;
      if (!overlap || split.gathering.promise <= 0) continue;
      split.parts.push_back(std::move(split.gathering));
      tries.note(replace(r, split.parts, false));
    }
    return tries.any_kept;
  }

  bool gather(const bool overlap) {
    const std::ptrdiff_t now = std::count_if(model_.memberships.begin(), model_.memberships.end(),
                                             [](const auto& each) { return each.empty(); });
    if (model_.rank() == 0 || now <= std::exchange(unassigned_, now)) return false;
    Tries tries;
    for (Proposal& each : proposer(kBackground).among_unassigned()) {
      if (descent.done() || tries.spent()) break;
      if (model_.memberships[each.members[0]].empty())
        tries.note(descent.attempt({{}, {std::move(each)}}, overlap));
    }
    return tries.any_kept;
  }

  bool regroup() {
    bool changed = false;
    for (const auto& [r, scales] : splits(regrouped_, &Proposer::by_period)) {
      if (!scales.empty() && replace(r, scales[0].parts, false)) changed = true;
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

  // Groups that fill a period may pay together and not alone, since the background then rests.
  bool add() {
    if (!regrouped_.due(model_, kBackground, kBackground)) return false;
    std::vector<Split> scales = proposer(kBackground).by_period();
    if (scales.empty()) return false;
    if (scales[0].parts.size() > 1 && descent.attempt({{}, scales[0].parts}, true)) return true;
    std::vector<Proposal> all;
    for (Split& each : scales)
      std::move(each.parts.begin(), each.parts.end(), std::back_inserter(all));
    sort_by_promise(all);
    Tries tries;
    const auto first_new = static_cast<int>(model_.communities.size());
    for (const Proposal& each : all) {
      if (descent.done() || tries.spent()) break;
      if (!is_taken(each, first_new)) tries.note(descent.attempt({{}, {each}}, true));
    }
    return tries.any_kept;
  }

  bool release() {
    const std::vector<Proposal> proposals = hidden_in_background(model_, every_, team_);
    return std::any_of(proposals.begin(), proposals.end(),
                       [&](const Proposal& each) { return descent.release(each); });
  }

  std::vector<Change> fewer() {
    std::vector<Change> changes;
    for (const Pruning& each : prunings(model_, team_)) {
      if (changes.size() < kAppraised) changes.push_back(change_of(each));
    }
    return changes;
  }

  // Each of the largest sources gains its most promising part, or gives it up.
  std::vector<Change> more() {
    std::vector<int> sources = model_.living();
    std::stable_sort(sources.begin(), sources.end(), [&](int a, int b) {
      return model_.communities[a].members.size() > model_.communities[b].members.size();
    });
    sources.resize(std::min(sources.size(), kAppraised));
    sources.push_back(kBackground);
    std::vector<Change> changes;
    for (const int source : sources) {
      const std::vector<Proposal> parts = proposer(source).split().parts;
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
  int every_;
  std::vector<int> scratch_;
  std::ptrdiff_t unassigned_ = 0;  // When they were last gathered.
  std::array<Memory, 2> split_;    // Without overlap, and with.
  Memory regrouped_;
  Memory pruned_;
};

}  // namespace

Outcome search(const Model& baseline, const Request& request, const std::size_t number, Team& team,
               Watch& watch) {
  Model model = baseline;
  Search search(model, Random(request.seed, request.rank, number), team, watch);
  search.descent.goal = request.goal;
  search.descent.max_iterations = request.max_iterations;
  const bool free = request.freedom >= Freedom::kPartition;
  if (free && request.start.empty()) {
    search.start(number % 2 == 0);
  } else {
    search.descent.impose({{}, request.start});
  }
  if (request.freedom == Freedom::kVertices) search.descent.polish(true);
  if (free) search.settle(false);
  if (request.freedom == Freedom::kCommunities) {
    search.settle(true);
    if (model.description_length >= baseline.description_length) search.descent.reset(baseline);
    search.explore();
    if (request.rank > 0) search.reach(request.rank);
  }
  if (!search.descent.done() && search.descent.layer() && request.freedom != Freedom::kNone) {
    search.descent.polish(true);
  }
  const bool needless = model.description_length >= baseline.description_length;
  if (model.rank() == 0 || (free && needless && request.rank <= 1)) search.descent.reset(baseline);
  return {model, search.descent.iterations(), search.descent.converged()};
}

}  // namespace ntf::negbin
