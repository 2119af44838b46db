// A timeline as rows, in the tensor's own nodes and slices.
#ifndef NTFNET_CORE_TIMELINE_ENTRIES_H
#define NTFNET_CORE_TIMELINE_ENTRIES_H

#include <vector>

#include "core/timeline/posterior.h"

namespace ntf::negbin {

// A node in a community, or absent, in the slices [begin, end).
struct Entry {
  int node;
  int begin;
  int end;
  int community;
  double probability;
};

// A node has no entry in a community where it is absent or unobserved, or the community not alive.
// Where there are no communities, all who are present are in number 1.
struct Entries {
  Entries() = default;
  Entries(const TimedModel& timed, const Posterior& posterior);

  std::vector<Entry> firsts;  // In order of node and time.
  std::vector<Entry> seconds;
  std::vector<Entry> absences;  // In order of node and time.
};

}  // namespace ntf::negbin

#endif
