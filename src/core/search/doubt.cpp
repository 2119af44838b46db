#include "core/search/doubt.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/search/adviser.h"
#include "core/search/descent.h"

namespace ntf::negbin {
namespace {

// The parameters are refitted after each round, and the first round is not counted.
constexpr int kRounds = 5;
constexpr int kSweepsOfRound = 10;
// A vertex that is less likely than this to move sits out the round.
constexpr double kLeastDoubt = 1e-3;
constexpr std::size_t kAskedPerTask = 256;
constexpr std::size_t kMostAskingTasks = 64;  // Each clears a list of all the communities.

// A vertex's moves, of which the first is to stay, with the chance of each.
struct Prospects {
  Prospects(Adviser& adviser, const int v) : moves(adviser.moves(v)) {
    moves.insert(moves.begin(), Move{kNone, kNone, 0});
    double best = 0;
    for (const Move& move : moves) best = std::max(best, move.gain);
    for (const Move& move : moves) chances.push_back(std::exp(move.gain - best));
    const double total = std::accumulate(chances.begin(), chances.end(), 0.0);
    for (double& chance : chances) chance /= total;
  }

  // The chance that the vertex is in community r after its move.
  double holds(const int r, const bool now) const {
    double sum = 0;
    for (std::size_t i = 0; i < moves.size(); ++i) {
      if (now ? moves[i].from != r : moves[i].to == r) sum += chances[i];
    }
    return std::min(sum, 1.0);
  }
  const Move& draw(Random& random) const {
    double rest = random.uniform();
    for (std::size_t i = 1; i < moves.size(); ++i) {
      rest -= chances[i];
      if (rest < 0) return moves[i];
    }
    return moves[0];
  }

  std::vector<Move> moves;
  std::vector<double> chances;
};

class MemberChain {
 public:
  MemberChain(const Model& fitted, const Random& random, Team& team)
      : fitted_(fitted), model_(fitted), random_(random), team_(team) {}

  std::vector<std::vector<double>> run() {
    for (int round = 0; round < kRounds; ++round) {
      if (round <= 1) clear();
      const Vertices due = in_doubt();
      if (!due.empty()) sweep(due);
      ++rounds_;
      if (due.empty()) break;
    }
    for (std::vector<double>& own : sums_) {
      for (double& sum : own) sum /= rounds_ * kSweepsOfRound;
    }
    return sums_;
  }

 private:
  void clear() {
    sums_.clear();
    for (const std::vector<Membership>& own : fitted_.memberships)
      sums_.emplace_back(own.size(), 0);
    rounds_ = 0;
  }

  void count(const int v, const Prospects& prospects, const int sweeps) {
    for (std::size_t i = 0; i < sums_[v].size(); ++i) {
      const int r = fitted_.memberships[v][i].community;
      sums_[v][i] += sweeps * prospects.holds(r, model_.is_member(v, r));
    }
  }

  // The others are counted for the whole round.
  Vertices in_doubt() {
    std::vector<char> doubtful(sums_.size(), 0);
    const std::size_t tasks = std::min(sums_.size() / kAskedPerTask + 1, kMostAskingTasks);
    const Seats seats(model_);
    team_.run(tasks, [&](std::size_t task) {
      Adviser adviser(model_, seats);
      const Range range(sums_.size(), task, tasks);
      for (auto v = static_cast<int>(range.begin); v < static_cast<int>(range.end); ++v) {
        team_.stop().check();
        const Prospects prospects(adviser, v);
        doubtful[v] = static_cast<char>(1 - prospects.chances[0] > kLeastDoubt);
        if (doubtful[v] == 0) count(v, prospects, kSweepsOfRound);
      }
    });
    Vertices due;
    for (int v = 0; v < static_cast<int>(doubtful.size()); ++v) {
      if (doubtful[v] != 0) due.push_back(v);
    }
    return due;
  }

  void sweep(const Vertices& due) {
    Trial trial(model_, team_);
    trial.open_whole();
    Adviser adviser(model_, trial.likelihood().seats());
    for (int pass = 0; pass < kSweepsOfRound; ++pass) {
      for (const int v : due) {
        team_.stop().check();
        const Prospects prospects(adviser, v);
        count(v, prospects, 1);
        const Move& move = prospects.draw(random_);
        if (move.from != kNone) trial.leave(v, move.from);
        if (move.to != kNone) trial.join(v, move.to, move.affinity);
        if (move.activity > 0) trial.set_activity(v, move.activity);
      }
    }
    trial.evaluate();
    trial.keep();
    Watch unheard;
    Descent(model_, team_, unheard).refit();
  }

  const Model& fitted_;
  Model model_;
  Random random_;
  Team& team_;
  std::vector<std::vector<double>> sums_;
  int rounds_ = 0;
};

}  // namespace

std::vector<std::vector<double>> member_probabilities(const Model& fitted, Random random,
                                                      Team& team) {
  return MemberChain(fitted, random, team).run();
}

}  // namespace ntf::negbin
