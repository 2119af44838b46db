#include "core/counts/codes.h"

#include <cmath>

#include "core/counts/special.h"

namespace ntf::negbin {
namespace {

double log_factorial(const std::size_t count) { return log_gamma(static_cast<double>(count) + 1); }

}  // namespace

void CoverCode::move(const std::size_t before, const std::size_t after) {
  if (after >= vertices_with_.size()) vertices_with_.resize(after + 1, 0);
  --vertices_with_[before];
  ++vertices_with_[after];
  memberships_ += after - before;
}

double CoverCode::length() const {
  double nats = -std::log(count_prior(communities_));
  if (communities_ == 0) return nats;
  nats += log_factorial(vertices_);
  for (std::size_t m = 0; m < vertices_with_.size(); ++m) {
    if (vertices_with_[m] == 0) continue;
    const auto count = static_cast<double>(vertices_with_[m]);
    nats -=
        log_gamma(count + count_prior(m)) - log_gamma(count_prior(m)) + count * log_factorial(m);
  }
  const double sizes = log_factorial(memberships_ - 1) - log_factorial(communities_ - 1) -
                       log_factorial(memberships_ - communities_);
  return nats + sizes + log_factorial(memberships_) - log_factorial(communities_);
}

double CoverCode::change(const std::size_t before, const std::size_t after) const {
  const auto weight = [&](std::size_t m) {
    return count_prior(m) + static_cast<double>(vertices_with(m));
  };
  const bool joins = after > before;
  const auto fewer = static_cast<double>(joins ? memberships_ : memberships_ - 1);
  const double one_more = (fewer + 1) * fewer / (fewer + 1 - static_cast<double>(communities_)) /
                          static_cast<double>(joins ? after : before);
  return std::log((weight(before) - 1) / weight(after) * (joins ? one_more : 1 / one_more));
}

double community_length(const std::size_t size, const double episodes) {
  return std::log1p(episodes) / 2 + 1 + std::log(2.0) - log_factorial(size);
}

double concentration(const int level) { return std::ldexp(1.0, 2 * level); }

double profile_evidence(const std::vector<double>& counts, const std::vector<double>& shares,
                        const int level) {
  const double alpha = concentration(level);
  double nats = 0;
  double total = 0;
  for (std::size_t k = 0; k < counts.size(); ++k) {
    if (counts[k] <= 0 || shares[k] <= 0) continue;
    nats += Rising(alpha * shares[k], counts[k]).log() - counts[k] * std::log(shares[k]);
    total += counts[k];
  }
  return nats - Rising(alpha, total).log() - std::log(double{kProfileLevels});
}

double profile_length(const std::vector<double>& counts, const std::vector<double>& shares,
                      const std::vector<double>& ratio, const int level) {
  double gained = 0;
  double total = 0;
  double mean = 0;
  for (std::size_t k = 0; k < counts.size(); ++k) {
    mean += shares[k] * ratio[k];
    if (counts[k] <= 0) continue;
    gained += counts[k] * std::log(ratio[k]);
    total += counts[k];
  }
  if (mean > 0) gained -= total * std::log(mean);
  return gained - profile_evidence(counts, shares, level);
}

}  // namespace ntf::negbin
