// A hidden Markov chain: its likeliest states (Viterbi 1967), or a draw from their posterior.
#ifndef NTFNET_CORE_TIMELINE_CHAIN_H
#define NTFNET_CORE_TIMELINE_CHAIN_H

#include <cstddef>
#include <functional>
#include <vector>

#include "core/tools/random.h"

namespace ntf::negbin {

class Chain {
 public:
  // The weights of going from each state (row) to each (column) on the way into a step, or null
  // where the state cannot change.
  using Transitions = std::function<const double*(std::size_t step)>;

  // Sets all evidence to 0.
  void reset(std::size_t steps, std::size_t states);
  // The log-likelihood of each state in a step. That of the first step includes the prior.
  double* evidence(const std::size_t step) { return &table_[step * states_]; }

  // Each of these uses up the evidence. `best()` returns the logarithm of its states' weight, and
  // `total()` that of all sequences of states together.
  double best(const Transitions& transitions, std::vector<int>& states);
  double total(const Transitions& transitions);
  void draw(const Transitions& transitions, Random& random, std::vector<int>& states);

 private:
  template <typename Combine>
  double forward(const Transitions& transitions, const Combine& combine);
  template <typename Choose>
  void backward(const Transitions& transitions, const Choose& choose, std::vector<int>& states);

  std::size_t steps_ = 0;
  std::size_t states_ = 0;
  std::vector<double> table_;
  std::vector<double> scratch_;
};

}  // namespace ntf::negbin

#endif
