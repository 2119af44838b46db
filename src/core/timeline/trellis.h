// One node's first community as a hidden Markov chain, given those of all the others.
#ifndef NTFNET_CORE_TIMELINE_TRELLIS_H
#define NTFNET_CORE_TIMELINE_TRELLIS_H

#include <cstddef>
#include <vector>

#include "core/timeline/chain.h"
#include "core/timeline/evidence.h"

namespace ntf::negbin {

// The states are the few communities that the node's links point to. The steps are the slices in
// which it has links and some pieces of the silences between them, so time follows the links.
class Trellis {
 public:
  // `change` is the chance of a move to assume in place of the learnt ones, or 0.
  Trellis(const TimedModel& timed, const Evidence& evidence, const MoveCode& moves, double change);

  void open(int node);
  // The communities among the states, the unassigned first.
  const std::vector<int>& candidates() const { return candidates_; }
  // By candidate: about the nats that it would gain as a second membership, if that also spared the
  // node its moves.
  std::vector<double> promises() const;
  // The nats that these second memberships, which must be candidates, gain with all paths together.
  double gain(const std::vector<int>& seconds);
  // The likeliest path beside them, and one drawn from the posterior.
  Path best(const std::vector<int>& seconds);
  Path draw(const std::vector<int>& seconds, Random& random);

 private:
  // A community that the partner of a half-edge is in, or that a bridge joins to one.
  struct Term {
    std::size_t half_edge;
    int node_time;
    int community;
    float ratio;  // Of the intensity that it would give the link, over the background's.
    float gain;   // If it were the only community of the two.
  };

  void meet(int r);
  void list_terms();
  void choose_candidates();
  void cut_steps();
  void expose();
  double listing_length(const std::vector<int>& seconds, int first) const;
  double affinity_cost(int r) const;
  double weighted_links() const;
  double activity_gain(const std::vector<int>& seconds) const;
  double fill(const std::vector<int>& seconds);
  const double* transitions(std::size_t step, bool summed);
  Path path_of() const;
  int state_of(const int r) const { return state_[r]; }

  const TimedModel& timed_;
  const NodeTimes& times_;
  const Evidence& evidence_;
  const MoveCode& moves_;
  double change_;
  int node_ = 0;

  std::vector<Term> terms_;
  std::vector<int> candidates_;
  std::vector<int> state_;        // By community, or kNone.
  std::vector<int> edges_;        // Step s has the slices [edges_[s], edges_[s + 1]).
  std::vector<char> collective_;  // By step: whether it opens with a candidate's collective change.
  std::vector<int> step_;         // By node-time of the node.
  std::vector<double> expected_;  // By step and state: the weighted episodes.
  std::vector<double> prior_;     // By step and state: the log chance of staying.
  std::vector<double> ordinary_;  // By state and state: the chance of a move over that of staying.
  std::vector<double> weights_;
  std::vector<int> states_;
  Chain chain_;

  // By community, for finding its best stretch of time.
  struct Stretch {
    int last = kNone;
    double running = 0;
    double best = 0;
  };
  std::vector<Stretch> stretches_;
  std::vector<Expectation> expectations_;  // By community.
  std::vector<int> expected_for_;          // By community: the node for which that was opened.
  std::vector<double> affinities_;         // By community and side.
};

}  // namespace ntf::negbin

#endif
