// The links of a network by node and slice.
#ifndef NTFNET_CORE_TIMELINE_NODE_TIMES_H
#define NTFNET_CORE_TIMELINE_NODE_TIMES_H

#include <array>
#include <cstddef>
#include <vector>

#include "core/counts/presence.h"

namespace ntf::negbin {

// A node-time is a node in a slice in which it has links. Node i has those numbered
// [start[i], start[i + 1]), in order of time.
struct NodeTimes {
  struct HalfEdge {
    int partner;  // A node-time.
    int link;
    bool receives;
  };

  explicit NodeTimes(const Network& source);

  int nodes() const { return static_cast<int>(start.size()) - 1; }
  int slices() const { return static_cast<int>(network.slices()); }
  Run always() const { return {0, slices()}; }
  // From the node's first contact to its last, and empty if it has none.
  Run contacts(const int i) const {
    return start[i] == start[i + 1] ? Run{0, 0} : Run{slice[start[i]], slice[start[i + 1] - 1] + 1};
  }
  int node_of(const int v) const { return network.role[v] % nodes(); }
  // The node's vertex on this side, or kNone.
  int vertex(const int i, const int side) const {
    return side == 0 || network.tensor.directed ? network.vertex_of[i + side * nodes()] : kNone;
  }
  // One of the vertices of a node that has links.
  int any_vertex(const int i) const { return vertex(i, vertex(i, 0) == kNone ? 1 : 0); }
  template <typename Visit>
  void each_vertex(const int i, const Visit& visit) const {
    for (const int side : {0, 1}) {
      if (vertex(i, side) != kNone) visit(vertex(i, side));
    }
  }

  const Network& network;
  std::vector<int> linked;  // The nodes that have links.
  std::vector<int> start;
  std::vector<int> node;   // By node-time.
  std::vector<int> slice;  // By node-time.
  std::vector<std::size_t> half_edge_start;
  std::vector<HalfEdge> half_edge;
  std::vector<std::array<int, 2>> ends;  // By link: its node-times, the earlier vertex's first.
};

}  // namespace ntf::negbin

#endif
