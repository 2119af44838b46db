#include "core/search/louvain.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ntf::negbin {
namespace {

// A graph with groups settles in fewer visits to each vertex. One without would go on to no
// purpose.
constexpr std::size_t kMostVisits = 8;

// Sums of weights by part, which are cleared in the time that it took to fill them.
class PartWeights {
 public:
  explicit PartWeights(int parts) : weight_(parts, 0), used_(parts + 1) {}
  void add(const int part, const float weight) {
    used_[count_] = part;
    count_ += static_cast<std::size_t>(weight_[part] == 0);
    weight_[part] += weight;
  }
  float operator[](int part) const { return weight_[part]; }
  template <typename Visit>
  void drain(const Visit& visit) {
    for (std::size_t i = 0; i < count_; ++i) visit(used_[i], std::exchange(weight_[used_[i]], 0));
    count_ = 0;
  }

 private:
  std::vector<float> weight_;
  std::vector<int> used_;
  std::size_t count_ = 0;
};

Partition move_vertices(const Graph& graph, const double resolution, Random& random,
                        const StopFlag& stop) {
  const std::size_t size = graph.strength.size();
  Partition part(size);
  std::iota(part.begin(), part.end(), 0);
  std::vector<int> order = part;
  for (std::size_t i = size; i > 1; --i) std::swap(order[i - 1], order[random.below(i)]);
  std::vector<std::array<double, 2>> strength = graph.strength;
  double total = 0;
  for (const auto& each : strength) total += each[0] / resolution;
  std::vector<char> due(size, 1);
  PartWeights weights(graph.size());
  bool moved = true;
  for (std::size_t visit = 0; visit < kMostVisits && moved; ++visit) {
    moved = false;
    for (std::size_t at = 0; at < size; ++at) {
      // The order is random, so each list of arcs would otherwise be waited for.
      constexpr std::size_t kAhead = 4;
      if (at + 2 * kAhead < size) {
        __builtin_prefetch(&graph.start[order[at + 2 * kAhead]]);
        __builtin_prefetch(&graph.strength[order[at + kAhead]]);
        __builtin_prefetch(graph.arcs.data() + graph.start[order[at + kAhead]]);
        __builtin_prefetch(graph.arcs.data() + graph.start[order[at + kAhead] + 1]);
      }
      const int v = order[at];
      if (std::exchange(due[v], 0) == 0) continue;
      stop.check();
      const Graph::Arc* const first = graph.arcs.data() + graph.start[v];
      const Graph::Arc* const last = graph.arcs.data() + graph.start[v + 1];
      for (const Graph::Arc* arc = first; arc != last; ++arc)
        weights.add(part[arc->to], arc->weight);
      const std::array<double, 2>& own = graph.strength[v];
      const int old = part[v];
      strength[old] = {strength[old][0] - own[0], strength[old][1] - own[1]};
      const double sent = own[0] / total;
      const double received = own[1] / total;
      const auto gain = [&](int to, float weight) {
        return weight - sent * strength[to][1] - received * strength[to][0];
      };
      int best = old;
      double most = gain(old, weights[old]);
      weights.drain([&](int to, float weight) {
        const double value = gain(to, weight);
        best = value > most ? to : best;
        most = std::max(most, value);
      });
      strength[best] = {strength[best][0] + own[0], strength[best][1] + own[1]};
      if (best == old) continue;
      part[v] = best;
      moved = true;
      for (const Graph::Arc* arc = first; arc != last; ++arc) due[arc->to] = 1;
    }
  }
  return part;
}

int close_gaps(Partition& part) {
  std::vector<int> number(part.size(), -1);
  int parts = 0;
  for (int& each : part) {
    if (number[each] < 0) number[each] = parts++;
    each = number[each];
  }
  return parts;
}

Graph contract(const Graph& graph, const Partition& part, const int parts, const StopFlag& stop) {
  std::vector<int> next(part.size());  // Each part is a chain of its vertices.
  std::vector<int> head(parts, -1);
  for (int v = graph.size() - 1; v >= 0; --v) next[v] = std::exchange(head[part[v]], v);
  Graph coarse{{0}, {}, std::vector<std::array<double, 2>>(parts, {0, 0})};
  PartWeights weights(parts);
  for (int from = 0; from < parts; ++from) {
    for (int v = head[from]; v >= 0; v = next[v]) {
      stop.check();
      coarse.strength[from][0] += graph.strength[v][0];
      coarse.strength[from][1] += graph.strength[v][1];
      for (std::size_t at = graph.start[v]; at < graph.start[v + 1]; ++at) {
        weights.add(part[graph.arcs[at].to], graph.arcs[at].weight);
      }
    }
    weights.drain([&](int to, float weight) {
      if (to != from) coarse.arcs.push_back({to, weight});
    });
    coarse.start.push_back(coarse.arcs.size());
  }
  return coarse;
}

}  // namespace

Partition components(const Graph& graph) {
  Partition part(graph.size(), -1);
  std::vector<int> reached;
  for (int first = 0, count = 0; first < graph.size(); ++first) {
    if (part[first] >= 0) continue;
    part[first] = count++;
    reached.assign(1, first);
    for (std::size_t i = 0; i < reached.size(); ++i) {
      for (std::size_t at = graph.start[reached[i]]; at < graph.start[reached[i] + 1]; ++at) {
        const int next = graph.arcs[at].to;
        if (part[next] >= 0) continue;
        part[next] = part[first];
        reached.push_back(next);
      }
    }
  }
  return part;
}

std::vector<Partition> louvain(const Graph& graph, const double resolution, Random& random,
                               const StopFlag& stop) {
  std::vector<Partition> levels;
  Graph coarse;
  for (const Graph* now = &graph;; now = &coarse) {
    Partition part = move_vertices(*now, resolution, random, stop);
    const int parts = close_gaps(part);
    if (parts == now->size()) return levels;
    coarse = contract(*now, part, parts, stop);
    if (!levels.empty()) {
      Partition composed = levels.back();
      for (int& each : composed) each = part[each];
      part = std::move(composed);
    }
    levels.push_back(std::move(part));
  }
}

}  // namespace ntf::negbin
