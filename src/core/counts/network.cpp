#include "core/counts/network.h"

#include <algorithm>
#include <numeric>

#include "core/counts/special.h"

namespace ntf::negbin {

Network::Network(const Tensor& source) : tensor(source) {
  number_vertices();
  number_slices();
  count_links();
}

void Network::number_vertices() {
  const int nodes = static_cast<int>(tensor.nodes);
  const int offset = tensor.directed ? nodes : 0;
  const auto each_pair = [&](const auto& visit) {
    for (int i = 0; i < nodes; ++i) {
      for (int p = tensor.row_start[i]; p < tensor.row_start[i + 1]; ++p) {
        visit(i, tensor.partner[p] + offset, p);
      }
    }
  };
  std::vector<std::size_t> next(tensor.nodes + offset, 0);
  each_pair([&](int i, int j, int /*pair*/) {
    ++next[i];
    ++next[j];
  });
  vertex_of.assign(next.size(), kNone);
  edge_start.assign(1, 0);
  for (int i = 0; i < nodes + offset; ++i) {
    if (next[i] == 0) continue;
    vertex_of[i] = vertices();
    role.push_back(i);
    if (i < nodes) senders = vertices();
    edge_start.push_back(edge_start.back() + next[i]);
    const int stored = i < nodes ? tensor.row_start[i + 1] - tensor.row_start[i] : 0;
    later_start.push_back(edge_start.back() - stored);
    next[i] = edge_start[vertex_of[i]];
  }
  for (const int i : role) mate.push_back(vertex_of[i < nodes ? i + offset : i - offset]);
  edge.resize(edge_start.back());
  each_pair([&](int i, int j, int pair) {
    edge[next[i]++] = {vertex_of[j], pair};
    edge[next[j]++] = {vertex_of[i], pair};
  });
}

void Network::number_slices() {
  std::vector<int> number(tensor.slices, kNone);
  for (std::size_t link = 0; link < tensor.links(); ++link) number[tensor.slice[link]] = 0;
  for (std::size_t k = 0; k < tensor.slices; ++k) {
    if (number[k] == kNone) continue;
    number[k] = static_cast<int>(slices());
    tensor_slice.push_back(k);
  }
  slice.resize(tensor.links());
  std::transform(tensor.slice, tensor.slice + tensor.links(), slice.begin(),
                 [&](int k) { return number[k]; });
}

// Counts are rounded to single precision, which hides the rounding of a change of unit. The floors
// under the unit keep a weight that is all but zero from making every other count astronomical.
void Network::count_links() {
  if (tensor.value != nullptr) {
    std::vector<double> values(tensor.value, tensor.value + tensor.links());
    const auto median = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
    std::nth_element(values.begin(), median, values.end());
    const auto [least, most] = std::minmax_element(values.begin(), values.end());
    unit = std::max({*least, *median / 16, *most * 0x1p-24});
    if (*most > unit) count.resize(tensor.links());
    for (std::size_t link = 0; link < count.size(); ++link) {
      count[link] = static_cast<float>(std::max(1.0, tensor.value[link] / unit));
    }
  }
  total.resize(tensor.pairs());
  LogSum factorials;
  for (int pair = 0; pair < static_cast<int>(total.size()); ++pair) {
    total[pair] = count.empty() ? end_link(pair) - first_link(pair)
                                : std::accumulate(count.begin() + first_link(pair),
                                                  count.begin() + end_link(pair), 0.0);
    grand_total += total[pair];
    if (total[pair] == 1) continue;
    const Rising factorial(1, total[pair]);
    factorials.multiply(factorial.product);
    factorials.add(factorial.rest);
  }
  log_factorials = factorials.value();
}

}  // namespace ntf::negbin
