// From a subgraph to sets of vertices that might be communities. Rough Poisson estimates choose
// what to try. They decide nothing.
#ifndef NTFNET_CORE_SEARCH_PARTS_H
#define NTFNET_CORE_SEARCH_PARTS_H

#include <array>
#include <vector>

#include "core/search/subgraph.h"

namespace ntf::negbin {

struct Proposal {
  Vertices members;
  std::vector<double> counts;  // By slice: the weighted links that it would take over.
  double promise = 0;          // An estimate of the nats that it would save.
  bool own_profile = true;     // Whether it may start with one, or has the common one.
};

// Judges the partitions of subgraphs of one community's links.
class Parts {
 public:
  // With `usual`, vertices are expected to be as active as in the model with no communities.
  Parts(const Model& model, int source, bool usual);

  // The nats that the partition promises to save, in place of the source.
  double promise(const Subgraph& subgraph, const Partition& partition) const;
  // Takes out the vertices that have no more links in their part than would pay for being in it.
  void shed(const Subgraph& subgraph, Partition& partition) const;
  // The parts that are large enough, each with what it promises beside the source. `links` are
  // those of the subgraph.
  std::vector<Proposal> proposals(const Subgraph& subgraph, const SharedLinks& links,
                                  const Partition& partition, bool promising_only) const;

 private:
  struct Part {
    double size = 0;
    double observed = 0;  // The weight of its links.
    double expected = 0;  // What they would weigh if the source had no groups.
    std::array<double, 2> mass{};
    double mates = 0;
  };

  double loading_of(int v) const;
  void enter(int v, Part& part) const;
  double pairs(const Part& part) const;
  // Also gives each vertex the weight of its links `within` its part.
  std::vector<Part> measure(const Subgraph& subgraph, const Partition& partition,
                            std::vector<double>& within) const;
  double promise_of(const Part& part, double weight) const;

  const Model& model_;
  const Network& network_;
  int source_;
  bool usual_;
  double pairs_ = 0;
};

}  // namespace ntf::negbin

#endif
