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

// Those `among` some of the source's members, for one in `every` of the pairs.
SharedLinks shared_links(const Model& model, int source, const Vertices& among, int every);

// Cuts time into at most `periods` runs of slices with about equal weight.
std::vector<SharedLinks> cut_in_time(const SharedLinks& links, std::size_t slices,
                                     std::size_t periods);

// The graph of some links, on the vertices that have `core` or more neighbours in it.
class Subgraph {
 public:
  // `scratch` has kNone for every vertex of the network, before and after this object's life.
  Subgraph(const Network& network, const SharedLinks& links, int core, std::vector<int>& scratch);
  Subgraph(const Subgraph&) = delete;
  Subgraph& operator=(const Subgraph&) = delete;
  ~Subgraph();

  // A vertex of the network as one of the graph, or kNone.
  int local(int v) const { return local_[v]; }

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
