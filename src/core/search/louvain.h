// Modularity partitions (Blondel et al. 2008), which only suggest communities to the search.
#ifndef NTFNET_CORE_SEARCH_LOUVAIN_H
#define NTFNET_CORE_SEARCH_LOUVAIN_H

#include <array>
#include <cstddef>
#include <vector>

#include "core/tools/parallel.h"
#include "core/tools/random.h"

namespace ntf::negbin {

struct Graph {
  struct Arc {
    int to;
    float weight;
  };

  int size() const { return static_cast<int>(strength.size()); }

  std::vector<std::size_t> start;
  std::vector<Arc> arcs;  // Each edge under both of its ends.
  // The weight that a vertex sends and receives: half of each in an undirected graph.
  std::vector<std::array<double, 2>> strength;
};

using Partition = std::vector<int>;  // Parts are numbered from 0 without gaps.

// The connected components.
Partition components(const Graph& graph);

// The partition at each level, from the finest. The null model of a graph of senders and receivers
// is Barber's (2007).
std::vector<Partition> louvain(const Graph& graph, double resolution, Random& random,
                               const StopFlag& stop);

}  // namespace ntf::negbin

#endif
