// The sparse tensor, stored by node pair.
#ifndef NTFNET_CORE_DATA_TENSOR_H
#define NTFNET_CORE_DATA_TENSOR_H

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include "core/tools/matrix.h"
#include "core/tools/parallel.h"

namespace ntf {

// A node was not observed in the slices, or epochs, [begin, end).
struct Absence {
  std::size_t node;
  std::size_t begin;
  std::size_t end;
};

// The cells that are unknown, not zero. They hold no links.
struct Unobserved {
  std::vector<std::size_t> slices;
  std::vector<Absence> absences;  // In order of node, and disjoint.
  bool diagonal = false;
};

// Arrays owned by the caller, with every index counted from 0. Node i has the pairs
// [row_start[i], row_start[i + 1]), and pair p has the links [pair_start[p], pair_start[p + 1]).
// An undirected pair is stored once, under its smaller node.
struct Tensor {
  std::size_t nodes = 0;
  std::size_t slices = 0;
  bool directed = false;
  const int* row_start = nullptr;
  const int* partner = nullptr;
  const int* pair_start = nullptr;
  const int* slice = nullptr;
  const double* value = nullptr;  // Null when every link has the value 1.
  Unobserved unobserved;

  std::size_t pairs() const { return static_cast<std::size_t>(row_start[nodes]); }
  std::size_t links() const { return static_cast<std::size_t>(pair_start[pairs()]); }
  double value_at(std::size_t link) const { return value == nullptr ? 1.0 : value[link]; }
  double pair_total(std::size_t pair) const {
    const int first = pair_start[pair];
    const int last = pair_start[pair + 1];
    return value == nullptr ? last - first : std::accumulate(value + first, value + last, 0.0);
  }
  std::size_t node_of_pair(std::size_t pair) const;
  std::size_t pair_of_link(std::size_t link) const;
  // The nodes that store the `part`-th of `parts` nearly equal shares of the pairs.
  Range rows(std::size_t part, std::size_t parts) const;
};

// With kListed each contact stays a link of its own, so that it can be summed with later ones.
enum class Weights { kBinary, kCount, kSum, kListed };

// Parallel arrays with nodes and slices counted from 1. A slice below 1 drops the contact.
struct Contacts {
  std::size_t size = 0;
  const int* from = nullptr;
  const int* to = nullptr;
  const int* slice = nullptr;
  const double* weight = nullptr;  // Needed for Weights::kSum and kListed alone.
};

// Sorts and merges contacts, so that the caller can allocate the tensor's arrays at their exact
// sizes. The result does not depend on the order of the contacts, not even in its rounding.
class TensorBuilder {
 public:
  TensorBuilder(const Contacts& contacts, std::size_t nodes, bool directed, Weights weights,
                Team& team);

  std::size_t pairs() const { return starts_.back().pair; }
  std::size_t links() const { return starts_.back().link; }
  std::size_t loops() const { return loops_; }
  void write(int* row_start, int* partner, int* pair_start, int* slice, double* value,
             Team& team) const;

 private:
  // The contacts of a run of nodes, few enough to be sorted within the cache. Each is a cell, whose
  // bits are the node's place in the run, the partner and the slice.
  struct Bucket {
    std::size_t cell = 0;
    std::size_t pair = 0;
    std::size_t link = 0;
  };

  bool weighted() const { return weights_ == Weights::kSum || weights_ == Weights::kListed; }
  void scatter(const Contacts& contacts, bool directed, Team& team);
  void sort_bucket(std::size_t bucket);

  Weights weights_;
  std::size_t nodes_;
  unsigned slice_bits_ = 0;
  unsigned partner_bits_ = 0;
  unsigned place_bits_ = 0;
  std::vector<Bucket> starts_;  // Of each bucket, and the end of the last.
  Buffer<std::uint64_t> cells_;
  Buffer<double> values_;  // Only if weighted().
  std::size_t loops_ = 0;
};

}  // namespace ntf

#endif
