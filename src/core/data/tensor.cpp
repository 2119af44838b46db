#include "core/data/tensor.h"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

namespace ntf {
namespace {

// How many bits hold every number below `bound`.
unsigned bits_below(std::size_t bound) {
  unsigned bits = 0;
  while ((std::uint64_t{1} << bits) < bound) ++bits;
  return bits;
}

std::uint64_t low_bits(std::uint64_t x, unsigned bits) {
  return x & ((std::uint64_t{1} << bits) - 1);
}

// A radix sort of numbers of so many `bits`, unless they are too few for it to pay or so many that
// its copy of them would count.
void sort_cells(std::uint64_t* cells, std::size_t size, unsigned bits) {
  constexpr std::size_t kFewest = 512;
  constexpr std::size_t kMost = std::size_t{1} << 23;
  constexpr unsigned kWidestDigit = 11;
  if (size < kFewest || size > kMost || bits == 0) {
    std::sort(cells, cells + size);
    return;
  }
  const unsigned passes = (bits + kWidestDigit - 1) / kWidestDigit;
  const unsigned digit = (bits + passes - 1) / passes;
  Buffer<std::uint64_t> spare(size);
  std::uint64_t* from = cells;
  std::uint64_t* to = spare.data();
  for (unsigned shift = 0; shift < bits; shift += digit) {
    std::vector<std::uint32_t> next((std::size_t{1} << digit) + 1);
    for (std::size_t e = 0; e < size; ++e) ++next[low_bits(from[e] >> shift, digit) + 1];
    std::partial_sum(next.begin(), next.end(), next.begin());
    for (std::size_t e = 0; e < size; ++e) to[next[low_bits(from[e] >> shift, digit)]++] = from[e];
    std::swap(from, to);
  }
  if (from != cells) std::copy_n(from, size, cells);
}

std::size_t owner(const int* starts, std::size_t count, std::size_t item) {
  const int* const after = std::upper_bound(starts, starts + count + 1, static_cast<int>(item));
  return static_cast<std::size_t>(after - starts) - 1;
}

}  // namespace

std::size_t Tensor::node_of_pair(std::size_t pair) const { return owner(row_start, nodes, pair); }

std::size_t Tensor::pair_of_link(std::size_t link) const {
  return owner(pair_start, pairs(), link);
}

Range Tensor::rows(std::size_t part, std::size_t parts) const {
  Range range(pairs(), part, parts);
  range.begin = node_of_pair(range.begin);
  range.end = node_of_pair(range.end);
  return range;
}

TensorBuilder::TensorBuilder(const Contacts& contacts, std::size_t nodes, bool directed,
                             Weights weights, Team& team)
    : weights_(weights), nodes_(nodes), partner_bits_(bits_below(nodes)) {
  constexpr unsigned kCellBits = 63;
  constexpr std::size_t kCellsPerBucket = 4096;
  constexpr std::size_t kMostBuckets = 2048;  // Each is a place that a thread writes to in turn.
  int slices = 1;
  for (std::size_t e = 0; e < contacts.size; ++e) slices = std::max(slices, contacts.slice[e]);
  slice_bits_ = bits_below(static_cast<std::size_t>(slices));
  const unsigned bucket_bits = bits_below(std::min(contacts.size / kCellsPerBucket, kMostBuckets));
  place_bits_ = std::min(partner_bits_ - std::min(partner_bits_, bucket_bits),
                         kCellBits - partner_bits_ - slice_bits_);
  const std::size_t buckets = (nodes >> place_bits_) + 1;
  starts_.resize(buckets + 1);
  scatter(contacts, directed, team);
  team.run(buckets, [&](std::size_t bucket) { sort_bucket(bucket); });
  for (std::size_t b = 0; b < buckets; ++b) {
    starts_[b + 1].pair += starts_[b].pair;
    starts_[b + 1].link += starts_[b].link;
  }
}

void TensorBuilder::scatter(const Contacts& contacts, bool directed, Team& team) {
  constexpr std::size_t kContactsPerPart = std::size_t{1} << 19;
  constexpr std::size_t kMostParts = 512;
  const std::size_t parts = std::min(1 + contacts.size / kContactsPerPart, kMostParts);
  const std::size_t buckets = starts_.size() - 1;
  const bool summed = weighted();
  // Gives the number of loops.
  const auto for_each_link = [&](std::size_t part, const auto& visit) {
    const Range range(contacts.size, part, parts);
    std::size_t loops = 0;
    for (std::size_t e = range.begin; e < range.end; ++e) {
      if (contacts.slice[e] < 1) continue;
      const auto from = static_cast<std::uint64_t>(contacts.from[e] - 1);
      const auto to = static_cast<std::uint64_t>(contacts.to[e] - 1);
      const std::uint64_t i = directed ? from : std::min(from, to);
      if (from == to) {
        ++loops;
      } else if (!summed || contacts.weight[e] > 0) {
        visit(e, i, from + to - i);
      }
    }
    return loops;
  };
  std::vector<std::vector<std::size_t>> next(parts, std::vector<std::size_t>(buckets));
  std::vector<std::size_t> loops(parts);
  const unsigned place_bits = place_bits_;
  team.run(parts, [&](std::size_t part) {
    std::size_t* const counts = next[part].data();
    loops[part] = for_each_link(
        part, [&](std::size_t, std::uint64_t i, std::uint64_t) { ++counts[i >> place_bits]; });
  });
  loops_ = std::accumulate(loops.begin(), loops.end(), std::size_t{0});
  std::size_t size = 0;
  for (std::size_t b = 0; b < buckets; ++b) {
    for (std::vector<std::size_t>& own : next) size += std::exchange(own[b], size);
    starts_[b + 1].cell = size;
  }
  cells_ = Buffer<std::uint64_t>(size);
  if (summed) values_ = Buffer<double>(size);
  team.run(parts, [&](std::size_t part) {
    std::size_t* const own = next[part].data();
    for_each_link(part, [&](std::size_t e, std::uint64_t i, std::uint64_t j) {
      const std::size_t at = own[i >> place_bits]++;
      const std::uint64_t pair = low_bits(i, place_bits) << partner_bits_ | j;
      cells_[at] = pair << slice_bits_ | static_cast<std::uint64_t>(contacts.slice[e] - 1);
      if (summed) values_[at] = contacts.weight[e];
    });
  });
}

// Also counts the bucket's pairs and links, into the start of the next.
void TensorBuilder::sort_bucket(std::size_t bucket) {
  const std::size_t size = starts_[bucket + 1].cell - starts_[bucket].cell;
  if (size == 0) return;
  std::uint64_t* const cells = cells_.data() + starts_[bucket].cell;
  if (weighted()) {
    double* const values = values_.data() + starts_[bucket].cell;
    std::vector<std::pair<std::uint64_t, double>> both(size);
    for (std::size_t e = 0; e < size; ++e) both[e] = {cells[e], values[e]};
    std::sort(both.begin(), both.end());
    for (std::size_t e = 0; e < size; ++e) std::tie(cells[e], values[e]) = both[e];
  } else {
    sort_cells(cells, size, place_bits_ + partner_bits_ + slice_bits_);
  }
  std::size_t pairs = 1;
  std::size_t links = 1;
  for (std::size_t e = 1; e < size; ++e) {
    const std::uint64_t change = cells[e] ^ cells[e - 1];
    pairs += change >> slice_bits_ != 0 ? 1 : 0;
    links += change != 0 ? 1 : 0;
  }
  starts_[bucket + 1].pair = pairs;
  starts_[bucket + 1].link = weights_ == Weights::kListed ? size : links;
}

void TensorBuilder::write(int* row_start, int* partner, int* pair_start, int* slice, double* value,
                          Team& team) const {
  team.run(starts_.size() - 1, [&](std::size_t bucket) {
    const Bucket& start = starts_[bucket];
    auto pair = static_cast<int>(start.pair);
    auto link = static_cast<int>(start.link);
    const std::size_t first_node = bucket << place_bits_;
    std::size_t node = first_node;
    std::uint64_t last = ~std::uint64_t{0};
    for (std::size_t e = start.cell; e < starts_[bucket + 1].cell; ++e) {
      const std::uint64_t cell = cells_[e];
      const std::uint64_t ends = cell >> slice_bits_;
      if (ends != last >> slice_bits_) {
        while (node <= first_node + (ends >> partner_bits_)) row_start[node++] = pair;
        partner[pair] = static_cast<int>(low_bits(ends, partner_bits_));
        pair_start[pair++] = link;
      }
      const bool merged = cell == last && weights_ != Weights::kListed;
      if (!merged) slice[link++] = static_cast<int>(low_bits(cell, slice_bits_));
      if (weights_ != Weights::kBinary) {
        const double weight = weighted() ? values_[e] : 1.0;
        value[link - 1] = merged ? value[link - 1] + weight : weight;
      }
      last = cell;
    }
    while (node < std::min(nodes_, (bucket + 1) << place_bits_)) row_start[node++] = pair;
  });
  row_start[nodes_] = static_cast<int>(pairs());
  pair_start[pairs()] = static_cast<int>(links());
}

}  // namespace ntf
