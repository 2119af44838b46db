#include "core/timeline/ties.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace ntf {
namespace {

// The pairs' weights, and what the nodes' totals alone would make them.
class Ties {
 public:
  Ties(const Tensor& tensor, std::vector<double>& weight) : tensor_(tensor), weight_(weight) {}

  // Returns the weight that one independent link stands for: such links would scatter around their
  // expectation with a variance equal to their mean.
  double measure() {
    sent_.assign(tensor_.nodes, 0);
    received_ = sent_;
    each_pair([&](double weight, std::size_t from, std::size_t to) {
      sent_[from] += weight;
      (tensor_.directed ? received_ : sent_)[to] += weight;
    });
    if (!tensor_.directed) received_ = sent_;
    double sent_squares = 0;
    double received_squares = 0;
    double own_squares = 0;
    total_ = 0;
    for (std::size_t i = 0; i < tensor_.nodes; ++i) {
      total_ += sent_[i];
      sent_squares += sent_[i] * sent_[i];
      received_squares += received_[i] * received_[i];
      if (!tensor_.directed) own_squares += std::pow(sent_[i], 4);
    }
    const double copies = tensor_.directed ? 1 : 2;
    double scatter = (sent_squares * received_squares - own_squares) / (total_ * total_);
    each_pair([&](double weight, std::size_t from, std::size_t to) {
      scatter += copies * weight * (weight - 2 * expected(from, to));
    });
    return std::max(scatter / total_, total_ / copies / static_cast<double>(tensor_.links()));
  }

  // Holds each pair to one independent link above what chance could give it.
  void hold_down(const double link) {
    each_pair([&](double& weight, std::size_t from, std::size_t to) {
      const double root = std::sqrt(expected(from, to)) + std::sqrt(link);
      weight = std::min(weight, root * root);
    });
  }

 private:
  template <typename Visit>
  void each_pair(const Visit& visit) {
    for (std::size_t from = 0; from < tensor_.nodes; ++from) {
      for (int p = tensor_.row_start[from]; p < tensor_.row_start[from + 1]; ++p) {
        visit(weight_[p], from, static_cast<std::size_t>(tensor_.partner[p]));
      }
    }
  }
  double expected(std::size_t from, std::size_t to) const {
    return sent_[from] * received_[to] / total_;
  }

  const Tensor& tensor_;
  std::vector<double>& weight_;
  std::vector<double> sent_;
  std::vector<double> received_;
  double total_ = 0;
};

}  // namespace

// Holding pairs down lowers the scatter by which a link is measured, and so is repeated. A total so
// large that it would be most of that scatter is first brought down by a logarithm.
std::vector<double> pair_shares(const Tensor& tensor, const StopFlag& stop) {
  constexpr double kLinearUpTo = 10;  // Times the mean, like the next.
  constexpr double kOrdinary = 3;
  constexpr int kMostRounds = 10;
  std::vector<double> weight(tensor.pairs());
  double mean = 0;
  for (std::size_t p = 0; p < weight.size(); ++p) {
    mean += tensor.pair_total(p) / static_cast<double>(weight.size());
  }
  for (std::size_t p = 0; p < weight.size(); ++p) {
    weight[p] = std::max<double>(std::log1p(tensor.pair_total(p) / mean / kLinearUpTo),
                                 std::numeric_limits<float>::epsilon());
  }
  Ties ties(tensor, weight);
  double link = ties.measure();
  for (int round = 0; round < kMostRounds; ++round) {
    stop.check();
    ties.hold_down(link);
    const double before = std::exchange(link, ties.measure());
    if (link > 0.99 * before) break;
  }
  const double slope = std::log1p(kOrdinary / kLinearUpTo) / (kOrdinary * mean);
  for (std::size_t p = 0; p < weight.size(); ++p) {
    weight[p] = std::min(1.0, weight[p] / (slope * tensor.pair_total(p)));
  }
  return weight;
}

}  // namespace ntf
