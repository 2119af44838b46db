// A tensor as the count model reads it: vertices, and pairs of them with counts by slice.
#ifndef NTFNET_CORE_COUNTS_NETWORK_H
#define NTFNET_CORE_COUNTS_NETWORK_H

#include <cstddef>
#include <vector>

#include "core/data/tensor.h"

namespace ntf::negbin {

constexpr int kNone = -1;

// Work on fewer pairs than this takes about as long as handing it to a thread.
constexpr std::size_t kPairsPerPart = std::size_t{1} << 16;

// A vertex is a node with links or, in a directed network, one as a sender (side 0) or as a
// receiver (side 1). Slices with no link are left out. Counts are in units of the smallest weight.
// A pair is single if its counts add up to 1, and otherwise it recurs.
struct Network {
  // A single pair takes no memory beyond its two edges, which hold its slice.
  struct Edge {
    bool single() const { return pair < 0; }
    int slice() const { return ~pair; }

    int vertex;
    int pair;  // Its number among the pairs that recur, or else the complement of its slice.
  };
  struct Edges {
    const Edge* begin() const { return first; }
    const Edge* end() const { return last; }
    std::size_t size() const { return static_cast<std::size_t>(last - first); }
    const Edge* first;
    const Edge* last;
  };
  struct Links {
    int begin;
    int end;
  };

  Network(const Tensor& source, Team& team);

  int vertices() const { return static_cast<int>(role.size()); }
  std::size_t slices() const { return tensor_slice.size(); }
  std::size_t recurring() const { return recurring_; }
  int side(int v) const { return v >= senders ? 1 : 0; }
  int other_side(int v) const { return tensor.directed && v < senders ? 1 : 0; }
  // In order of the other vertex.
  Edges edges(int v) const {
    return {edge_.data() + edge_start_[v], edge_.data() + edge_start_[v + 1]};
  }
  // Those to later vertices, which list each pair once, as the tensor does from `first_pair(v)` on.
  Edges later_edges(int v) const { return {edge_.data() + later_start_[v], edges(v).last}; }
  Edges earlier_edges(int v) const { return {edges(v).first, later_edges(v).first}; }
  int first_pair(int v) const { return v < senders ? tensor.row_start[role[v]] : 0; }
  std::size_t degree(int v) const { return edges(v).size(); }

  // Of a pair that recurs.
  Links links(int pair) const { return links_[pair]; }
  double total(int pair) const {
    return total_.empty() ? links_[pair].end - links_[pair].begin : total_[pair];
  }
  // Of a link of the tensor.
  int slice_at(int link) const { return slice_of_[tensor.slice[link]]; }
  double count_at(int link) const { return count_.empty() ? 1.0 : count_[link]; }

  // Calls visit(slice, count) for each link of an edge.
  template <typename Visit>
  void each_link(const Edge& edge, const Visit& visit) const {
    // With one place that calls it, the compiler puts `visit` in line.
    const bool single = edge.single();
    const bool counted = !single && !count_.empty();
    const auto [begin, end] = single ? Links{0, 1} : links(edge.pair);
    for (int link = begin; link < end; ++link) {
      visit(single ? edge.slice() : slice_at(link), counted ? count_[link] : 1.0);
    }
  }
  // The pairs of a vertex with earlier ones lie all over memory. While one of its `edges` is in
  // hand, this asks for the links of those that come soon, and for their elements of `by_pair`.
  [[gnu::always_inline]] void prefetch(const Edges& edges, const Edge& edge,
                                       const double* const by_pair) const {
    constexpr std::ptrdiff_t kAhead = 8;
    if (edges.last - &edge <= 2 * kAhead) return;
    if (const Edge& later = (&edge)[2 * kAhead]; !later.single()) {
      __builtin_prefetch(&links_[later.pair]);
      __builtin_prefetch(by_pair + later.pair);
    }
    if (const Edge& sooner = (&edge)[kAhead]; !sooner.single()) {
      __builtin_prefetch(tensor.slice + links_[sooner.pair].begin);
    }
  }
  // Calls visit(edge, links) for each of the `later_edges()`, with its links in the tensor.
  template <typename Visit>
  void each_stored(const int v, const Visit& visit) const {
    const int* start = tensor.pair_start + first_pair(v);
    for (const Edge& edge : later_edges(v)) {
      visit(edge, Links{start[0], start[1]});
      ++start;
    }
  }
  // Calls visit(v, edge, links) once for each pair, in the order in which they are stored.
  template <typename Visit>
  void each_pair(const Visit& visit) const {
    for (int v = 0; v < senders; ++v) {
      each_stored(v, [&](const Edge& edge, const Links& links) { visit(v, edge, links); });
    }
  }

  // The vertices are cut into runs by their pairs alone, so sums by part depend on no thread.
  std::size_t parts() const { return cuts_.size() - 1; }
  // Calls visit(part, v) for each vertex, on the team's threads.
  template <typename Visit>
  void each_vertex(Team& team, const Visit& visit) const {
    team.run(parts(), [&](const std::size_t part) {
      for (int v = cuts_[part]; v < cuts_[part + 1]; ++v) {
        team.stop().check();
        visit(part, v);
      }
    });
  }

  const Tensor& tensor;
  int senders = 0;             // They come first. Every vertex of an undirected network is one.
  std::vector<int> role;       // By vertex: its node, plus the number of nodes for a receiver.
  std::vector<int> vertex_of;  // By role, or kNone.
  std::vector<int> mate;       // The vertex that it cannot meet, being of the same node, or kNone.
  std::vector<int> singles;    // By vertex: how many of its pairs are single.
  std::vector<std::size_t> tensor_slice;
  double unit = 1;
  double grand_total = 0;
  double log_factorials = 0;  // Of the pairs' totals.

 private:
  void number_vertices(const StopFlag& stop);
  void number_slices(const StopFlag& stop);
  void count_links(const StopFlag& stop);
  double tensor_total(int pair) const;
  void list_later_edges(Team& team);
  void list_earlier_edges(Team& team);

  std::vector<int> cuts_;
  std::vector<std::size_t> edge_start_;
  std::vector<std::size_t> later_start_;
  Buffer<Edge> edge_;  // Each pair under both of its vertices.
  std::size_t recurring_ = 0;
  Buffer<Links> links_;
  std::vector<double> total_;  // Empty when every count is 1, as `count_` is.
  std::vector<float> count_;
  std::vector<int> slice_of_;  // By slice of the tensor.
};

}  // namespace ntf::negbin

#endif
