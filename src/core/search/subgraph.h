// The links that one community is responsible for, as graphs over periods of time.
#ifndef NTFNET_CORE_SEARCH_SUBGRAPH_H
#define NTFNET_CORE_SEARCH_SUBGRAPH_H

#include <cstddef>
#include <vector>

#include "core/counts/model.h"
#include "core/search/louvain.h"

namespace ntf::negbin {

struct SharedLink {
  int from;
  int to;
  int slice;
  float weight;  // Its weighted count times the community's responsibility.
};

// The links of a pair are adjacent.
using SharedLinks = std::vector<SharedLink>;

// The least `every` for a sample of so many pairs. It keeps the links that are held at once, and
// their graph, to a few gigabytes however large the network is.
inline int least_sampling(const Network& network, const std::size_t pairs) {
  constexpr std::size_t kMostLinks = std::size_t{1} << 26;
  return static_cast<int>(1 + pairs * network.tensor.links() / network.tensor.pairs() / kMostLinks);
}

// Those `among` some of the source's members, for one in `every` of the pairs. `scratch` is as
// for a Subgraph.
SharedLinks shared_links(const Model& model, int source, const Vertices& among, int every,
                         std::vector<int>& scratch, Team& team);

// Cuts time into at most `periods` runs of slices with about equal weight.
std::vector<SharedLinks> cut_in_time(const SharedLinks& links, std::size_t slices,
                                     std::size_t periods, const StopFlag& stop);

// The graph of some links, on the vertices that have `core` or more neighbours in it.
class Subgraph {
 public:
  // `scratch` has kNone for every vertex of the network, before and after this object's life.
  Subgraph(const Network& network, const SharedLinks& links, int core, std::vector<int>& scratch,
           const StopFlag& flag);
  Subgraph(const Subgraph&) = delete;
  Subgraph& operator=(const Subgraph&) = delete;
  ~Subgraph();

  // A vertex of the network as one of the graph, or kNone.
  int local(int v) const { return local_[v]; }

  const StopFlag& stop;  // For work on the graph to heed.
  Graph graph;
  Vertices vertices;  // By vertex of the graph, in no order.
  double weight = 0;  // Of all the links, in the core or not.

 private:
  void connect(const Network& network, const SharedLinks& links);
  bool peel(int core);

  std::vector<int>& local_;
};

}  // namespace ntf::negbin

#endif
