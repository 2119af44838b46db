// Which of the nodes' silences are absences.
#ifndef NTFNET_CORE_TIMELINE_ABSENCES_H
#define NTFNET_CORE_TIMELINE_ABSENCES_H

#include <vector>

#include "core/timeline/timed_model.h"

namespace ntf::negbin {

// All the slices before a node's first link, between two of its links, or after its last.
struct Silence {
  int node;
  Run run;
  double gain;  // The nats that it would save as an absence, given all others.
};

// The silences that a fitted timeline has as absences.
std::vector<Silence> list_absences(const TimedModel& timed);

// Makes an absence of each silence that promises a gain as one, and of no other. Returns whether
// any history changed, and the timeline must then be rebuilt.
bool revise_absences(TimedModel& timed);

}  // namespace ntf::negbin

#endif
