// One thread's part of the E step: the sums over the pairs of some vertices. Every link counts as
// the background's to begin with, so only the pairs that share a community have their links read.
#ifndef NTFNET_CORE_COUNTS_PASS_H
#define NTFNET_CORE_COUNTS_PASS_H

#include <cstddef>
#include <utility>
#include <vector>

#include "core/counts/seats.h"
#include "core/counts/special.h"

namespace ntf::negbin {

// A community's share of the pairs.
struct Tally {
  void add(const Tally& other) {
    for (std::size_t k = 0; k < counts.size(); ++k) counts[k] += other.counts[k];
    above += other.above;
    below += other.below;
  }

  std::vector<double> counts;  // By slice: its responsibilities for the weighted links.
  // Its share of the episodes that pairs have above, and below, their weighted links.
  double above = 0;
  double below = 0;
};

// By community and slice: the rate of a pair with affinities of 1, over that of the background.
using Odds = std::vector<std::vector<double>>;

class Pass {
 public:
  Pass(const Model& model, const Seats& seats, const Odds& odds)
      : model_(model), network_(model.record->network), seats_(seats), odds_(odds) {}

  // Starts the sums of these vertices and communities. The others mean nothing.
  void clear(const Vertices& region, const std::vector<int>& shared);
  // The pairs of v with later vertices, and with those that are not `inside`, unless that is null.
  void add_pairs(int v, const char* inside);

  // But for the activities in single pairs, and the background's intensity at each link.
  LogSum nats;
  double curvature = 0;
  std::vector<Tally> tallies;         // The background's `counts` stay at 0.
  std::vector<double> episodes;       // By vertex, of the pairs that recur.
  std::vector<double> seat_episodes;  // By seat.

 private:
  // A membership of the vertex in hand.
  struct Own {
    const Membership* membership;
    double affinity;
    const double* odds;
    double* counts;
    double episodes;
  };
  // What a community that both share gives to the pair in hand.
  struct Part {
    Own* own;
    int seat;  // The partner's.
    double affinities;
    double rate = 0;
    double episodes = 0;
    double now = 0;              // Its odds for the link in hand.
    const Runs* runs = nullptr;  // The partner's, in a timed model.
  };

  void prefetch(const Network::Edges& edges, const Network::Edge& edge) const;
  template <typename AddSingle>
  void each_edge(int v, const char* inside, const AddSingle& add_single);
  int list_parts(int partner);
  void add_pairs_of_one(int v, const char* inside);
  void add_recurring(int v, const Network::Edge& edge);
  LogSum share_links(const Network::Edge& edge, int count, double scale);
  template <std::size_t... kPart>
  LogSum share_among(const Network::Edge& edge, double scale, std::index_sequence<kPart...> parts);
  LogSum share_among_any(const Network::Edge& edge, int count, double scale);
  void credit(const Part& part, const double share) {
    part.own->episodes += share;
    seat_episodes[part.seat] += share;
  }

  const Model& model_;
  const Network& network_;
  const Seats& seats_;
  const Odds& odds_;
  std::vector<Own> own_;
  std::vector<Own*> own_in_;  // By community, or null.
  std::vector<Part> parts_;
  double log_background_rate_ = 0;
  [[maybe_unused]] Apart<char> gap_;  // To the next pass, which another thread writes to.
};

}  // namespace ntf::negbin

#endif
