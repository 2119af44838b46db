// A tensor as the count model reads it: vertices, and pairs of them with counts by slice.
#ifndef NTFNET_CORE_COUNTS_NETWORK_H
#define NTFNET_CORE_COUNTS_NETWORK_H

#include <cstddef>
#include <vector>

#include "core/data/tensor.h"

namespace ntf::negbin {

constexpr int kNone = -1;

// A vertex is a node with links or, in a directed network, one as a sender (side 0) or as a
// receiver (side 1). Slices with no link are left out. Counts are in units of the smallest weight.
struct Network {
  struct Edge {
    int vertex;
    int pair;
  };
  struct Edges {
    const Edge* begin() const { return first; }
    const Edge* end() const { return last; }
    const Edge* first;
    const Edge* last;
  };

  explicit Network(const Tensor& source);

  int vertices() const { return static_cast<int>(role.size()); }
  std::size_t slices() const { return tensor_slice.size(); }
  int side(int v) const { return v >= senders ? 1 : 0; }
  int other_side(int v) const { return tensor.directed && v < senders ? 1 : 0; }
  Edges edges(int v) const {
    return {edge.data() + edge_start[v], edge.data() + edge_start[v + 1]};
  }
  // Those to later vertices, which list each pair once.
  Edges later_edges(int v) const { return {edge.data() + later_start[v], edges(v).last}; }
  std::size_t degree(int v) const { return edge_start[v + 1] - edge_start[v]; }
  int first_link(int pair) const { return tensor.pair_start[pair]; }
  int end_link(int pair) const { return tensor.pair_start[pair + 1]; }
  double count_at(int link) const { return count.empty() ? 1.0 : count[link]; }
  // Calls visit(v, edge) once for each pair, in the order in which they are stored.
  template <typename Visit>
  void each_pair(const Visit& visit) const {
    for (int v = 0; v < senders; ++v) {
      for (const Edge& each : later_edges(v)) visit(v, each);
    }
  }

  const Tensor& tensor;
  int senders = 0;             // They come first. Every vertex of an undirected network is one.
  std::vector<int> role;       // By vertex: its node, plus the number of nodes for a receiver.
  std::vector<int> vertex_of;  // By role, or kNone.
  std::vector<int> mate;       // The vertex that it cannot meet, being of the same node, or kNone.
  std::vector<std::size_t> edge_start;
  std::vector<std::size_t> later_start;
  std::vector<Edge> edge;     // Each pair under both of its vertices, in order of the other.
  std::vector<double> total;  // By pair.
  std::vector<int> slice;     // By link.
  std::vector<float> count;   // By link, and empty when every count is 1.
  std::vector<std::size_t> tensor_slice;
  double unit = 1;
  double grand_total = 0;
  double log_factorials = 0;  // Of the pairs' totals.

 private:
  void number_vertices();
  void number_slices();
  void count_links();
};

}  // namespace ntf::negbin

#endif
