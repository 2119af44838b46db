// Links drawn from the count model, in time that follows their number.
#ifndef NTFNET_CORE_COUNTS_SAMPLE_H
#define NTFNET_CORE_COUNTS_SAMPLE_H

#include <array>
#include <cstddef>
#include <vector>

#include "core/tools/parallel.h"
#include "core/tools/random.h"

namespace ntf::negbin {

// A node is in a component, which is a community or the background, in the slices [begin, end).
struct Tenure {
  int node;
  int component;
  int begin;
  int end;
  std::array<double, 2> loading;  // As a sender and as a receiver. Undirected, they are the same.
};

// The shape of a pair in a slice is the sum, over the components that both are in, of the
// component's intensity times their loadings.
struct Process {
  std::vector<Tenure> spells;     // A node's spells in one component and role are disjoint.
  std::vector<double> intensity;  // Slices by components, a component at a time.
  std::size_t slices;
  std::size_t nodes;
  bool directed;
  bool binary;  // Whether a pair has at most one link in a slice.
  double recurrence;
  // Unless it is binary, a pair's count falls into slices by a Polya urn of this concentration.
  double spread;
};

struct Contact {
  int from;
  int to;
  int slice;
  double count;
};

struct Drawn {
  std::vector<Contact> contacts;  // Each cell at most once.
  double unplaced = 0;            // The binary links for which their pair had no slice left.
};

Drawn draw_contacts(const Process& process, Random random, const StopFlag& stop);

}  // namespace ntf::negbin

#endif
