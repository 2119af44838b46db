#include "core/counts/network.h"

#include <algorithm>
#include <numeric>

#include "core/counts/special.h"

namespace ntf::negbin {
namespace {

// Calls visit(i) for each i below `size`, and heeds the flag on the way.
template <typename Visit>
void each_index(const std::size_t size, const StopFlag& stop, const Visit& visit) {
  for (std::size_t begin = 0; begin < size; begin += kPairsPerPart) {
    stop.check();
    const std::size_t end = std::min(size, begin + kPairsPerPart);
    for (std::size_t i = begin; i < end; ++i) visit(i);
  }
}

}  // namespace

Network::Network(const Tensor& source, Team& team) : tensor(source) {
  team.run(2, [&](const std::size_t task) {
    if (task == 0) return number_vertices(team.stop());
    number_slices(team.stop());
    count_links(team.stop());
  });
  list_later_edges(team);
  list_earlier_edges(team);
}

void Network::number_vertices(const StopFlag& stop) {
  constexpr std::size_t kMostParts = 64;
  const int nodes = static_cast<int>(tensor.nodes);
  const int offset = tensor.directed ? nodes : 0;
  std::vector<int> earlier(tensor.nodes + offset, 0);
  each_index(tensor.pairs(), stop, [&](std::size_t p) { ++earlier[tensor.partner[p] + offset]; });
  vertex_of.assign(earlier.size(), kNone);
  edge_start_.assign(1, 0);
  for (int i = 0; i < nodes + offset; ++i) {
    const int later = i < nodes ? tensor.row_start[i + 1] - tensor.row_start[i] : 0;
    if (earlier[i] == 0 && later == 0) continue;
    vertex_of[i] = vertices();
    role.push_back(i);
    if (i < nodes) senders = vertices();
    later_start_.push_back(edge_start_.back() + earlier[i]);
    edge_start_.push_back(later_start_.back() + later);
  }
  for (const int i : role) mate.push_back(vertex_of[i < nodes ? i + offset : i - offset]);

  const std::size_t count = std::min(1 + tensor.pairs() / kPairsPerPart, kMostParts);
  for (std::size_t part = 0; part < count; ++part) {
    const std::size_t first = Range(edge_start_.back(), part, count).begin;
    const auto cut = std::lower_bound(edge_start_.begin(), edge_start_.end(), first);
    cuts_.push_back(static_cast<int>(cut - edge_start_.begin()));
  }
  cuts_.push_back(vertices());
}

void Network::number_slices(const StopFlag& stop) {
  slice_of_.assign(tensor.slices, kNone);
  each_index(tensor.links(), stop, [&](std::size_t link) { slice_of_[tensor.slice[link]] = 0; });
  for (std::size_t k = 0; k < tensor.slices; ++k) {
    if (slice_of_[k] == kNone) continue;
    slice_of_[k] = static_cast<int>(slices());
    tensor_slice.push_back(k);
  }
}

// Counts are rounded to single precision, which hides the rounding of a change of unit. The floors
// under the unit keep a weight that is all but zero from making every other count astronomical.
void Network::count_links(const StopFlag& stop) {
  if (tensor.value == nullptr) return;
  const std::size_t size = tensor.links();
  double least = tensor.value[0];
  double most = least;
  each_index(size, stop, [&](std::size_t link) {
    least = std::min(least, tensor.value[link]);
    most = std::max(most, tensor.value[link]);
  });
  unit = std::max(least, most * 0x1p-24);
  // The median counts only if it is among the values above 16 units.
  std::vector<double> high;
  each_index(size, stop, [&](std::size_t link) {
    if (tensor.value[link] > 16 * unit) high.push_back(tensor.value[link]);
  });
  if (const std::size_t from_top = size - size / 2; from_top <= high.size()) {
    const auto median = high.end() - static_cast<std::ptrdiff_t>(from_top);
    std::nth_element(high.begin(), median, high.end());
    unit = *median / 16;
  }
  high = std::vector<double>();  // Frees it.
  if (most <= unit) return;
  count_.reserve(size);
  each_index(size, stop, [&](std::size_t link) {
    count_.push_back(static_cast<float>(std::max(1.0, tensor.value[link] / unit)));
  });
}

double Network::tensor_total(const int pair) const {
  const int begin = tensor.pair_start[pair];
  const int end = tensor.pair_start[pair + 1];
  return count_.empty() ? end - begin
                        : std::accumulate(count_.begin() + begin, count_.begin() + end, 0.0);
}

void Network::list_later_edges(Team& team) {
  std::vector<int> next(role.size() + 1, 0);  // By vertex: the number of its next pair that recurs.
  each_vertex(team, [&](std::size_t /*part*/, const int v) {
    const int end = first_pair(v) + static_cast<int>(edge_start_[v + 1] - later_start_[v]);
    int count = 0;
    for (int p = first_pair(v); p < end; ++p) count += tensor_total(p) == 1 ? 0 : 1;
    next[v + 1] = count;
  });
  std::partial_sum(next.begin(), next.end(), next.begin());
  recurring_ = next.back();
  links_ = Buffer<Links>(recurring_);
  if (!count_.empty()) total_.resize(recurring_);
  edge_ = Buffer<Edge>(edge_start_.back());

  const int* const vertex = vertex_of.data() + (tensor.directed ? tensor.nodes : 0);
  std::vector<Apart<double>> totals(parts());
  std::vector<Apart<LogSum>> factorials(parts());
  each_vertex(team, [&](const std::size_t part, const int v) {
    int p = first_pair(v);
    for (std::size_t at = later_start_[v]; at < edge_start_[v + 1]; ++at, ++p) {
      const double sum = tensor_total(p);
      const int pair = sum == 1 ? ~slice_at(tensor.pair_start[p]) : next[v]++;
      edge_[at] = {vertex[tensor.partner[p]], pair};
      totals[part].value += sum;
      if (sum == 1) continue;
      links_[pair] = {tensor.pair_start[p], tensor.pair_start[p + 1]};
      if (!total_.empty()) total_[pair] = sum;
      const Rising factorial(1, sum);
      factorials[part].value.multiply(factorial.product);
      factorials[part].value.add(factorial.rest);
    }
  });
  for (std::size_t part = 0; part < parts(); ++part) {
    grand_total += totals[part].value;
    log_factorials += factorials[part].value.value();
  }
}

// Each task fills the lists of a run of vertices, and so reads only a stretch of each later list.
void Network::list_earlier_edges(Team& team) {
  const std::size_t tasks = std::min(parts(), 1 + tensor.pairs() / role.size() / 16);
  std::vector<std::size_t> next = edge_start_;
  team.run(tasks, [&](const std::size_t task) {
    const Range run(parts(), tasks - 1 - task, tasks);
    const int begin = cuts_[run.begin];
    const int end = cuts_[run.end];
    for (int v = 0; v < std::min(senders, end); ++v) {
      team.stop().check();
      const Edges later = later_edges(v);
      const Edge* edge = std::partition_point(
          later.first, later.last, [&](const Edge& each) { return each.vertex < begin; });
      for (; edge != later.last && edge->vertex < end; ++edge) {
        edge_[next[edge->vertex]++] = {v, edge->pair};
      }
    }
  });
  singles.resize(role.size());
  each_vertex(team, [&](std::size_t /*part*/, const int v) {
    const Edges all = edges(v);
    singles[v] = static_cast<int>(
        std::count_if(all.first, all.last, [](const Edge& each) { return each.single(); }));
  });
}

}  // namespace ntf::negbin
