// The log-likelihood of the linked pairs at a set of vertices, with the responsibilities of the
// communities for them: the E step.
#ifndef NTFNET_CORE_COUNTS_LIKELIHOOD_H
#define NTFNET_CORE_COUNTS_LIKELIHOOD_H

#include <cstddef>
#include <vector>

#include "core/counts/pass.h"

namespace ntf::negbin {

class Likelihood {
 public:
  explicit Likelihood(Model& model);

  // Takes the pairs with an end in `region`, where `inside` is set. Until the next call, only the
  // vertices of the region may change.
  void open(const Vertices& region, const std::vector<char>& inside);
  // The terms of the log-likelihood that belong to those pairs, up to a constant. `shared` must
  // hold the background, and then every community with a member in the region.
  double evaluate(const Vertices& region, const std::vector<char>& inside,
                  const std::vector<int>& shared, Team& team);
  // Follows a change of v's memberships.
  void reseat(const int v) { seats_.copy(model_, v); }

  // Those of the region and of its partners, as of the last of the calls above.
  const Seats& seats() const { return seats_; }
  std::size_t pairs() const { return pairs_; }
  const Tally& tally(int r) const { return passes_[0].tallies[r]; }
  // The expected number of episodes of a vertex of the region.
  double episodes(int v) const { return passes_[0].episodes[v]; }
  // The derivative of the sum of the pairs' episodes in the logarithm of all rates.
  double curvature() const { return passes_[0].curvature; }

 private:
  void set_odds(const std::vector<int>& shared);
  std::vector<std::size_t> cut(const Vertices& region, std::size_t communities) const;
  void collect(const Vertices& region, const std::vector<int>& shared, std::size_t passes);

  Model& model_;
  Seats seats_;
  std::size_t pairs_ = 0;
  std::vector<double> links_;  // By slice: the weighted links of the pairs.
  Odds odds_;                  // For the background, its intensity.
  std::vector<Pass> passes_;   // The first ends with the sums of all.
};

}  // namespace ntf::negbin

#endif
