// Whether some sets of nodes are communities or parts of one, slice by slice.
#ifndef NTFNET_CORE_TIMELINE_CONTRAST_H
#define NTFNET_CORE_TIMELINE_CONTRAST_H

#include <array>
#include <cstddef>
#include <vector>

#include "core/timeline/evidence.h"

namespace ntf::negbin {

class Contrast {
 public:
  Contrast(const TimedModel& timed, std::size_t parts);

  // The node is in this part whenever its first community is r.
  void enter(int node, int r, std::size_t part);
  void add_link(const int slice, const bool within, const double weight) {
    links_[slice][within ? 1 : 0] += weight;
  }
  // By slice: the nats that the parts gain over one community of them all. Between the parts, links
  // have the background's rate, or one that is `free`.
  std::vector<double> gains(const Evidence& evidence, bool free) const;

 private:
  using Masses = std::array<double, 2>;  // The activities on each side.

  const TimedModel& timed_;
  std::vector<std::vector<Masses>> steps_;    // By part: how they change at each slice.
  std::vector<std::array<double, 2>> links_;  // By slice: between the parts, and within them.
};

struct Stretches {
  Runs runs;
  double gain = 0;
};

// The runs of slices with the largest sum of `gains`, less `cost` for each end within the record.
Stretches best_stretches(const std::vector<double>& gains, double cost);

// About what a collective change takes to describe, apart from who goes where.
double collective_length(const TimedModel& timed);

}  // namespace ntf::negbin

#endif
