// The log-likelihood of the linked pairs at a set of vertices, with the responsibilities of the
// communities for them: the E step.
#ifndef NTFNET_CORE_COUNTS_LIKELIHOOD_H
#define NTFNET_CORE_COUNTS_LIKELIHOOD_H

#include <cstddef>
#include <vector>

#include "core/counts/model.h"

namespace ntf::negbin {

// A community's share of those pairs.
struct Tally {
  std::vector<double> counts;  // By slice: its responsibilities for the weighted links.
  // Its share of the episodes that pairs have above, and below, their weighted links.
  double above = 0;
  double below = 0;
  std::vector<double> intensity;  // By slice: the rate of a pair with loadings of 1.
};

class Likelihood {
 public:
  explicit Likelihood(Model& model);

  // Lists the pairs with an end in `region`, where `inside` is set, under the present memberships.
  void gather(const Vertices& region, const std::vector<char>& inside);
  // The terms of the log-likelihood that belong to the listed pairs, up to a constant. `shared`
  // must hold the background and every community with a member in the region.
  double evaluate(const Vertices& region, const std::vector<int>& shared);

  std::size_t pairs() const { return pairs_; }
  const Tally& tally(int r) const { return tallies_[r]; }
  // The expected number of episodes of a vertex of the region.
  double episodes(int v) const { return episodes_[v]; }
  // The derivative of the sum of the pairs' episodes in the logarithm of all rates.
  double curvature() const { return curvature_; }

 private:
  // The communities that a pair shares, beside the background, are the next `count` in its list.
  struct Shared {
    Membership* one;
    Membership* other;
  };
  // What one of them gives to the pair in hand.
  struct Part {
    const double* intensity;
    double* counts;
    double affinities;
    double rate;
    double episodes;
    double now = 0;  // Its intensity for the link in hand.
  };
  struct Single {
    int slice;
    int count;
  };
  struct Recurring {
    int vertex;
    Network::Edge edge;
    int count;
  };

  void list(int v, const Network::Edge& edge, const std::vector<Membership*>& own);
  double evaluate_singles();
  double evaluate_recurring();
  double share_links(int pair, int count, double rate);
  double share_timed_links(int pair, const Shared* shared, int count, double rate);

  Model& model_;
  std::size_t pairs_ = 0;
  std::vector<Single> singles_;
  std::vector<Recurring> recurring_;
  std::vector<Shared> shared_by_singles_;
  std::vector<Shared> shared_by_recurring_;
  std::vector<double>
      background_only_;               // By slice: the weighted links of pairs that share nothing.
  std::vector<double> single_pairs_;  // By vertex.
  std::vector<double> episodes_;
  std::vector<Tally> tallies_;
  std::vector<Part> parts_;
  double curvature_ = 0;
};

}  // namespace ntf::negbin

#endif
