#include "core/search/reassign.h"

#include <algorithm>
#include <vector>

namespace ntf::negbin {
namespace {

// Rates go stale as vertices move, so EM has its turn after this many passes.
constexpr int kPasses = 3;
// After the first pass, a vertex is left alone if its best move would have lost more nats than
// this.
constexpr double kSettled = 5;
constexpr std::size_t kVerticesPerTask = 256;
constexpr std::size_t kMostTasks = 64;  // Each clears a list of all the communities.

// Threads ask what each vertex would gain if nothing else moved.
void advise(const Trial& trial, const Vertices& due, const bool overlap, std::vector<double>& gains,
            Team& team) {
  const std::size_t tasks = std::min(due.size() / kVerticesPerTask + 1, kMostTasks);
  team.run(tasks, [&](std::size_t task) {
    Adviser adviser(trial.model(), trial.likelihood().seats());
    const Range range(due.size(), task, tasks);
    for (std::size_t i = range.begin; i < range.end; ++i) {
      team.stop().check();
      gains[i] = adviser.best_move(due[i], overlap).gain;
    }
  });
}

}  // namespace

std::size_t reassign(Trial& trial, Adviser& adviser, Vertices& due, const bool overlap,
                     Team& team) {
  if (trial.model().rank() == 0) return 0;
  std::size_t moves = 0;
  for (int pass = 0; pass < kPasses; ++pass) {
    std::vector<double> gains(due.size(), 1);
    if (due.size() > 4 * kVerticesPerTask) advise(trial, due, overlap, gains, team);
    const std::size_t before = moves;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < gains.size(); ++i) {
      team.stop().check();
      const int v = due[i];
      const Move move = gains[i] > 0 ? adviser.best_move(v, overlap) : Move{kNone, kNone, gains[i]};
      if (move.gain > -kSettled) due[kept++] = v;
      if (move.gain <= 0) continue;
      if (move.from != kNone) trial.leave(v, move.from);
      if (move.to != kNone) trial.join(v, move.to, move.affinity);
      trial.set_activity(v, move.activity);
      ++moves;
    }
    due.resize(kept);
    if (moves == before) break;
  }
  return moves;
}

}  // namespace ntf::negbin
