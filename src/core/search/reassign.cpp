#include "core/search/reassign.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "core/counts/special.h"

namespace ntf::negbin {
namespace {

// Rates go stale as vertices move, so EM has its turn after this many passes.
constexpr int kPasses = 3;
// After the first pass, a vertex is left alone if its best move would have lost more nats than
// this.
constexpr double kSettled = 5;
constexpr std::size_t kVerticesPerTask = 256;

struct Move {
  int from = kNone;
  int to = kNone;
  double gain = -std::numeric_limits<double>::infinity();
  double activity = 0;
  double affinity = 1;
};

// Estimates, in one pass over a vertex's links, what each change of one membership would gain
// once the vertex's activity has followed. Leaving and joining are taken to add up.
class Adviser {
 public:
  Adviser(const Model& model, bool overlap)
      : model_(model),
        record_(*model.record),
        overlap_(overlap),
        options_(model.communities.size()) {}

  Move best_move(const int v) {
    episodes_ = 1;  // Of the activity's prior.
    for (const Membership& each : model_.memberships[v]) {
      option(each.community).change = -each.affinity;
    }
    for (const Network::Edge& edge : record_.network.edges(v)) {
      if (record_.network.total[edge.pair] == 1) {
        weigh_single(edge);
      } else {
        weigh_recurring(v, edge);
      }
    }
    const Move move = choose(v);
    for (const int r : seen_) options_[r] = Option();
    seen_.clear();
    return move;
  }

 private:
  // Joining a community, or leaving it.
  struct Option {
    LogSum nats;
    double episodes = 0;
    double own_episodes = 0;  // Those that a joined community would be responsible for.
    double change = 1;        // In the vertex's affinity.
    bool seen = false;
  };

  Option& option(const int r) {
    if (!options_[r].seen) seen_.push_back(r);
    options_[r].seen = true;
    return options_[r];
  }

  double intensity(const int r, const int slice) const {
    return model_.communities[r].rate * model_.communities[r].ratio_at(slice);
  }

  // The change by one community, as a factor. The background stays, whatever the rounding.
  static double factor(const double sum, const double change, const double background) {
    return std::max(sum + change, background) / sum;
  }

  // The product of the two vertices' affinities, as it is and as the option would change it.
  double held(const Membership& theirs) const {
    return std::max(-options_[theirs.community].change, 0.0) * theirs.affinity;
  }
  double changed(const Membership& theirs) const {
    return options_[theirs.community].change * theirs.affinity;
  }

  double intensity_of_pair(const std::vector<Membership>& theirs, const int k) const {
    double sum = intensity(kBackground, k);
    for (const Membership& each : theirs) sum += held(each) * intensity(each.community, k);
    return sum;
  }

  void weigh_single(const Network::Edge& edge) {
    ++episodes_;
    const std::vector<Membership>& theirs = model_.memberships[edge.vertex];
    const int k = record_.network.slice[record_.network.first_link(edge.pair)];
    const double sum = intensity_of_pair(theirs, k);
    for (const Membership& each : theirs) {
      const double change =
          factor(sum, changed(each) * intensity(each.community, k), intensity(kBackground, k));
      Option& chosen = option(each.community);
      chosen.nats.multiply(change);
      chosen.own_episodes += 1 - 1 / change;
    }
  }

  void weigh_recurring(const int v, const Network::Edge& edge) {
    const Network& network = record_.network;
    const std::vector<Membership>& theirs = model_.memberships[edge.vertex];
    const auto part = [&](int r) {
      return model_.communities[r].rate * model_.overlap(r, v, edge);
    };
    const double background = part(kBackground);
    double rate = background;
    bool own_times = !model_.communities[kBackground].ratio.empty();
    for (const Membership& each : theirs) {
      rate += held(each) * part(each.community);
      own_times = own_times || !model_.communities[each.community].ratio.empty();
    }
    const double shape = model_.activity[v] * model_.activity[edge.vertex] * rate;
    const Rising now(shape, network.total[edge.pair]);
    episodes_ += now.slope;
    sums_.clear();
    const int first = network.first_link(edge.pair);
    for (int link = first; own_times && link < network.end_link(edge.pair); ++link) {
      sums_.push_back(intensity_of_pair(theirs, network.slice[link]));
    }
    for (const Membership& each : theirs) {
      const int r = each.community;
      const double affinities = changed(each);
      const double change = factor(rate, affinities * part(r), background);
      const Rising then(shape * change, network.total[edge.pair]);
      Option& chosen = option(r);
      chosen.nats.multiply(then.product / now.product);
      chosen.nats.add(then.rest - now.rest);
      chosen.episodes += then.slope - now.slope;
      chosen.own_episodes += then.slope * (1 - 1 / change);
      if (!own_times) continue;
      LogSum timing;
      int link = first;
      for (const double sum : sums_) {
        const int k = network.slice[link];
        timing.multiply(std::max(sum + affinities * intensity(r, k), intensity(kBackground, k)) /
                            (sum * change),
                        network.count_at(link++));
      }
      chosen.nats.add(record_.weight[edge.pair] * timing.value());
    }
  }

  // What an option changes.
  struct Effect {
    int community;
    double nats;
    double episodes;
    double expected;
    double own_episodes;
  };

  double background(const int v) const {
    return model_.activity[v] * (model_.reach(v, kBackground) + model_.prior_reach(v));
  }

  // Lists the effects, and returns the episodes that the model expects of the vertex now.
  double list_effects(const int v) {
    const double activity = model_.activity[v];
    double expected = background(v);
    leaving_.assign(1, {kNone, 0, 0, 0, 0});
    joining_.assign(1, {kNone, 0, 0, 0, 0});
    const double joining = affinity_length(1, model_.evenness, record_.volume[v]);
    for (const int r : seen_) {
      const Option& each = options_[r];
      const std::size_t members = model_.communities[r].members.size();
      const auto size = static_cast<double>(members);
      Effect effect{r, each.nats.value(), each.episodes,
                    each.change * activity * model_.reach(v, r), each.own_episodes};
      if (each.change > 0) {
        effect.nats += std::log(size + 1) - joining;
        joining_.push_back(effect);
        continue;
      }
      expected -= effect.expected;
      effect.nats +=
          affinity_length(-each.change, model_.evenness, record_.volume[v]) - std::log(size);
      if (members > kFewestMembers) leaving_.push_back(effect);
    }
    return expected;
  }

  Move choose(const int v) {
    const double expected = list_effects(v);
    const double least = background(v);
    const double evenness = model_.evenness;
    const std::size_t count = model_.memberships[v].size();
    const double one_more = model_.cover.change(count, count + 1);
    const double one_fewer = leaving_.size() > 1 ? model_.cover.change(count, count - 1) : 0;
    const double staying = episodes_ * std::log(episodes_ / expected) - episodes_;
    Move best;
    for (const Effect& out : leaving_) {
      for (const Effect& in : joining_) {
        const bool leaves = out.community != kNone;
        const bool joins = in.community != kNone;
        if (!leaves && (!joins || (count > 0 && !overlap_))) continue;
        const double episodes = std::max(1.0, episodes_ + out.episodes + in.episodes);
        const double ratio = episodes / (std::max(expected + out.expected, least) + in.expected);
        const double own = evenness + in.own_episodes;
        const double affinity = own / (evenness + ratio * in.expected);
        const double code = leaves == joins ? 0 : (joins ? one_more : one_fewer);
        const double gain = out.nats + in.nats + episodes * std::log(ratio) - episodes - staying +
                            own * (std::log(affinity) - 1 + 1 / affinity) - code;
        if (gain > best.gain && std::isfinite(gain)) {
          best = {out.community, in.community, gain, model_.activity[v] * ratio, affinity};
        }
      }
    }
    return best;
  }

  const Model& model_;
  const Record& record_;
  bool overlap_;
  std::vector<Option> options_;
  std::vector<int> seen_;
  std::vector<double> sums_;
  std::vector<Effect> leaving_;
  std::vector<Effect> joining_;
  double episodes_ = 0;
};

// Threads ask what each vertex would gain if nothing else moved.
void advise(const Model& model, const Vertices& due, const bool overlap, std::vector<double>& gains,
            Team& team) {
  const std::size_t tasks = due.size() / kVerticesPerTask + 1;
  team.run(tasks, [&](std::size_t task) {
    Adviser adviser(model, overlap);
    const Range range(due.size(), task, tasks);
    for (std::size_t i = range.begin; i < range.end; ++i) gains[i] = adviser.best_move(due[i]).gain;
  });
}

}  // namespace

std::size_t reassign(Trial& trial, const bool overlap, Team& team) {
  const Model& model = trial.model();
  if (model.rank() == 0) return 0;
  Adviser adviser(model, overlap);
  std::size_t moves = 0;
  Vertices due = trial.region();
  for (int pass = 0; pass < kPasses; ++pass) {
    std::vector<double> gains(due.size(), 1);
    if (due.size() > 4 * kVerticesPerTask) advise(model, due, overlap, gains, team);
    const std::size_t before = moves;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < gains.size(); ++i) {
      team.stop().check();
      const int v = due[i];
      const Move move = gains[i] > 0 ? adviser.best_move(v) : Move{kNone, kNone, gains[i]};
      if (move.gain > -kSettled) due[kept++] = v;
      if (move.gain <= 0) continue;
      if (move.from != kNone) trial.leave(v, move.from);
      if (move.to != kNone) trial.join(v, move.to, move.affinity);
      trial.set_activity(v, move.activity);
      ++moves;
    }
    if (moves == before) break;
    due.resize(kept);
  }
  return moves;
}

}  // namespace ntf::negbin
