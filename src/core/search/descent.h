// Changes to a model, each refitted and then kept only if the description length falls.
#ifndef NTFNET_CORE_SEARCH_DESCENT_H
#define NTFNET_CORE_SEARCH_DESCENT_H

#include <atomic>
#include <cstddef>
#include <functional>
#include <limits>
#include <vector>

#include "core/counts/trial.h"
#include "core/search/adviser.h"
#include "core/search/proposals.h"
#include "core/tools/parallel.h"

namespace ntf::negbin {

constexpr std::size_t kMostIterations = 2000;
constexpr double kNoBar = -std::numeric_limits<double>::infinity();

struct Change {
  std::vector<int> removed;
  std::vector<Proposal> added;
  bool long_shot = false;  // It promises nothing, so it is not worth refitting everything.
};

// What a search tells of itself.
struct Watch {
  std::atomic<std::size_t> iterations{0};
  std::atomic<std::size_t> rank{0};
  std::function<void(const Model&)> kept;  // Called after each change that is kept.
};

class Descent {
 public:
  Descent(Model& model, Team& team, Watch& watch)
      : model_(model),
        trial_(model, team),
        adviser_(model, trial_.likelihood().seats()),
        team_(team),
        watch_(watch) {}

  // Whether the change was kept. Its vertices may move, and with `overlap` gain memberships.
  bool attempt(const Change& change, bool overlap);
  // Tries a community for which the background may be standing in, by its members' activities.
  bool release(const Proposal& proposal);
  // What the change would gain, with the memberships as it leaves them. The model stays as it is.
  double appraise(const Change& change);
  // Keeps the change, whatever it costs: a first guess, or one that the user asked for.
  void impose(const Change& change);
  // Refits the parameters after the memberships were changed directly, until they converge or
  // cannot reach a gain of `bar`. Returns the gain over the description length that the model held,
  // less the least gain that counts.
  double refit(double bar = kNoBar);
  // Goes back to the model with no communities.
  void reset(const Model& baseline);
  // Moves vertices, and refits everything.
  void polish(bool overlap);
  // Tries listing the secondary communities' members apart from the others'.
  bool layer();
  // Tries the vertices that lean most on the background in every community that they have a
  // member's links with.
  bool widen();

  // Whether the description is as short as was asked for, so that nothing more need be done.
  bool done() const { return model_.description_length < goal; }
  std::size_t iterations() const { return iterations_; }
  bool converged() const { return converged_; }

  std::size_t max_iterations = kMostIterations;  // Of one run of EM.
  double goal = -std::numeric_limits<double>::infinity();

 private:
  void open(const Change& change);
  void start_rate(Community& community, double links) const;
  void apply(const Change& change);
  double converge(double bar);
  double improve(double bar, bool overlap, double hope);
  double tolerance() const;
  bool is_slight(double step, double gain) const;
  void keep();
  void keep_if(bool better);

  Model& model_;
  Trial trial_;
  Adviser adviser_;
  Team& team_;
  Watch& watch_;
  bool fitted_ = true;  // Whether no local change was kept since all parameters were fitted.
  bool converged_ = true;
  std::size_t iterations_ = 0;
};

}  // namespace ntf::negbin

#endif
