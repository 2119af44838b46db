// The baseline for the Poisson loss: textbook EM for the symmetric model of a binary tensor. It is
// sparse, in double precision, and makes one pass an iteration over the links with i < j.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

namespace {

struct Links {
  std::size_t count;
  const int* from;
  const int* to;
  const int* slice;
};

// Row by row, so that the rank index is contiguous.
struct Model {
  std::size_t rank;
  std::vector<double> nodes;
  std::vector<double> slices;
};

// Shares each link among the components, and returns the sum of the model's logarithms there.
double share_links(const Links& links, const Model& model, Model& shares) {
  const std::size_t rank = model.rank;
  std::fill(shares.nodes.begin(), shares.nodes.end(), 0.0);
  std::fill(shares.slices.begin(), shares.slices.end(), 0.0);
  std::vector<double> terms(rank);
  double logs = 0;
  for (std::size_t link = 0; link < links.count; ++link) {
    const std::size_t i = static_cast<std::size_t>(links.from[link]) * rank;
    const std::size_t j = static_cast<std::size_t>(links.to[link]) * rank;
    const std::size_t k = static_cast<std::size_t>(links.slice[link]) * rank;
    double value = 0;
    for (std::size_t r = 0; r < rank; ++r) {
      terms[r] = model.nodes[i + r] * model.nodes[j + r] * model.slices[k + r];
      value += terms[r];
    }
    logs += std::log(value);
    const double inverse = 1 / value;
    for (std::size_t r = 0; r < rank; ++r) {
      const double share = terms[r] * inverse;
      shares.nodes[i + r] += share;
      shares.nodes[j + r] += share;
      shares.slices[k + r] += share;
    }
  }
  return logs;
}

// Node columns sum to 1 and the slices carry the counts, so the model's total is that of the data.
void maximise(const Model& shares, Model& model) {
  // Without a floor, vanishing entries turn subnormal, which would slow the baseline unfairly.
  constexpr double kFloor = 1e-60;
  const std::size_t rank = model.rank;
  std::vector<double> sums(rank, kFloor);
  for (std::size_t row = 0; row < shares.nodes.size(); row += rank) {
    for (std::size_t r = 0; r < rank; ++r) sums[r] += shares.nodes[row + r];
  }
  for (std::size_t row = 0; row < shares.nodes.size(); row += rank) {
    for (std::size_t r = 0; r < rank; ++r) {
      model.nodes[row + r] = std::max(kFloor, shares.nodes[row + r] / sums[r]);
    }
  }
  std::transform(shares.slices.begin(), shares.slices.end(), model.slices.begin(),
                 [&](double share) { return std::max(+kFloor, 2 * share); });
}

}  // namespace

// For R's .C(). `sizes` counts links, nodes, slices and components. The factors hold the start and
// then the result, and `iterations` the limit and then the number used.
extern "C" void plain_em(const int* sizes, const int* from, const int* to, const int* slice,
                         const double* tolerance, double* nodes, double* slices, int* iterations) {
  const auto size = [&](int which) { return static_cast<std::size_t>(sizes[which]); };
  const Links links{size(0), from, to, slice};
  const std::size_t rank = size(3);
  Model model{rank, {nodes, nodes + size(1) * rank}, {slices, slices + size(2) * rank}};
  Model shares = model;
  double previous = -std::numeric_limits<double>::infinity();
  int done = 0;
  while (done < *iterations) {
    const double logs = share_links(links, model, shares);
    maximise(shares, model);
    // The start has another total, so its sum of logarithms is no likelihood to compare with.
    if (++done == 1) continue;
    if (logs - previous <= *tolerance * std::abs(logs)) break;
    previous = logs;
  }
  std::copy(model.nodes.begin(), model.nodes.end(), nodes);
  std::copy(model.slices.begin(), model.slices.end(), slices);
  *iterations = done;
}
