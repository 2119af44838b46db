#include "core/timeline/chain.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/counts/special.h"

namespace ntf::negbin {
namespace {

// No state is quite impossible, so that some path always has a weight.
constexpr double kLeastEvidence = -80;

}  // namespace

void Chain::reset(const std::size_t steps, const std::size_t states) {
  steps_ = steps;
  states_ = states;
  table_.assign(steps * states, 0);
  scratch_.resize(states);
}

// Each row becomes the weight of the paths that end in its states, over that of the heaviest.
template <typename Combine>
double Chain::forward(const Transitions& transitions, const Combine& combine) {
  LogSum scale;
  for (std::size_t step = 0; step < steps_; ++step) {
    double* const row = evidence(step);
    const double* const weights = step == 0 ? nullptr : transitions(step);
    const double* reached = step == 0 ? nullptr : evidence(step - 1);
    if (weights != nullptr) {
      std::fill(scratch_.begin(), scratch_.end(), 0);
      for (std::size_t from = 0; from < states_; ++from) {
        for (std::size_t to = 0; to < states_; ++to) {
          scratch_[to] = combine(scratch_[to], reached[from] * weights[from * states_ + to]);
        }
      }
      reached = scratch_.data();
    }
    const double top = *std::max_element(row, row + states_);
    for (std::size_t state = 0; state < states_; ++state) {
      const float likelihood =
          std::exp(static_cast<float>(std::max(row[state] - top, kLeastEvidence)));
      row[state] = likelihood * (reached == nullptr ? 1 : reached[state]);
    }
    const double heaviest = *std::max_element(row, row + states_);
    const double inverse = 1 / heaviest;
    for (std::size_t state = 0; state < states_; ++state) row[state] *= inverse;
    scale.add(top);
    scale.multiply(heaviest);
  }
  return scale.value();
}

template <typename Choose>
void Chain::backward(const Transitions& transitions, const Choose& choose,
                     std::vector<int>& states) {
  states.resize(steps_);
  std::copy_n(evidence(steps_ - 1), states_, scratch_.begin());
  states.back() = choose();
  for (std::size_t step = steps_ - 1; step > 0; --step) {
    const double* const weights = transitions(step);
    const double* const before = evidence(step - 1);
    for (std::size_t from = 0; weights != nullptr && from < states_; ++from) {
      scratch_[from] = before[from] * weights[from * states_ + states[step]];
    }
    states[step - 1] = weights == nullptr ? states[step] : choose();
  }
}

double Chain::best(const Transitions& transitions, std::vector<int>& states) {
  const double score = forward(transitions, [](double a, double b) { return std::max(a, b); });
  const auto heaviest = [&] {
    return static_cast<int>(std::max_element(scratch_.begin(), scratch_.end()) - scratch_.begin());
  };
  backward(transitions, heaviest, states);
  return score;
}

double Chain::total(const Transitions& transitions) {
  const double scale = forward(transitions, std::plus<>());
  const double* const last = evidence(steps_ - 1);
  return scale + std::log(std::accumulate(last, last + states_, 0.0));
}

void Chain::draw(const Transitions& transitions, Random& random, std::vector<int>& states) {
  forward(transitions, std::plus<>());
  const auto by_chance = [&] {
    std::partial_sum(scratch_.begin(), scratch_.end(), scratch_.begin());
    const double point = random.uniform() * scratch_.back();
    return static_cast<int>(std::upper_bound(scratch_.begin(), scratch_.end() - 1, point) -
                            scratch_.begin());
  };
  backward(transitions, by_chance, states);
}

}  // namespace ntf::negbin
