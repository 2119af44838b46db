// The nats that it takes to describe a model: who is in which community, their rates, and when
// they are active. The methods article has the formulas.
#ifndef NTFNET_CORE_COUNTS_CODES_H
#define NTFNET_CORE_COUNTS_CODES_H

#include <cmath>
#include <cstddef>
#include <vector>

namespace ntf::negbin {

// A prior on 0, 1, 2, ... that sums to 1 and has no scale.
inline double count_prior(const std::size_t count) {
  return 1 / (static_cast<double>(count + 1) * static_cast<double>(count + 2));
}

// The part of the memberships' code that communities share: their number, how many each vertex is
// in, and which.
class CoverCode {
 public:
  explicit CoverCode(std::size_t vertices) : vertices_with_(1, vertices), vertices_(vertices) {}

  // A vertex that was in `before` communities is now in `after`.
  void move(std::size_t before, std::size_t after);
  void open_community() { ++communities_; }
  void close_community() { --communities_; }
  std::size_t communities() const { return communities_; }
  std::size_t memberships() const { return memberships_; }
  std::size_t vertices_with(const std::size_t count) const {
    return count < vertices_with_.size() ? vertices_with_[count] : 0;
  }

  double length() const;
  // What `move()` would add to the length, for a change by one.
  double change(std::size_t before, std::size_t after) const;

 private:
  std::vector<std::size_t> vertices_with_;  // By number of memberships.
  std::size_t vertices_;
  std::size_t memberships_ = 0;
  std::size_t communities_ = 0;
};

// What a community of `size` members adds to the memberships' code, with its rate, which
// `episodes` inform, and the bit that says whether its time profile is its own.
double community_length(std::size_t size, double episodes);

// How a vertex's episodes divide between a community and the rest holds at most this information on
// the logarithm of its affinity.
inline double affinity_information(const double volume) { return volume / 4; }

// An affinity has a gamma prior of mean 1 and shape `evenness`. By Laplace's approximation:
inline double affinity_length(const double affinity, const double evenness, const double volume) {
  return evenness * (affinity - 1 - std::log(affinity)) +
         std::log1p(affinity_information(volume) / evenness) / 2;
}

// An own profile has a Dirichlet prior around the common one, of concentration 4^level.
constexpr int kProfileLevels = 16;
constexpr int kCommonProfile = kProfileLevels;
double concentration(int level);

// The nats that a profile of this level saves, net of naming the level, on `counts` by slice that
// the common profile would spread by `shares`.
double profile_evidence(const std::vector<double>& counts, const std::vector<double>& shares,
                        int level);

// What an own profile costs: the log-likelihood that `ratio` gains on the counts, less the
// evidence.
double profile_length(const std::vector<double>& counts, const std::vector<double>& shares,
                      const std::vector<double>& ratio, int level);

}  // namespace ntf::negbin

#endif
