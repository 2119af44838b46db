// Sweeps over the nodes of a fitted timeline, each of which gets a new history given the others'.
// The timeline must be rebuilt afterwards.
#ifndef NTFNET_CORE_TIMELINE_PATHS_H
#define NTFNET_CORE_TIMELINE_PATHS_H

#include <vector>

#include "core/timeline/evidence.h"
#include "core/tools/parallel.h"
#include "core/tools/random.h"

namespace ntf::negbin {

// Each node takes its likeliest path, and with `overlap` may gain a second membership. Returns
// whether any history changed.
bool revise_paths(TimedModel& timed, bool overlap, const StopFlag& stop);

// Each node gives up its second memberships for a path through its partners' communities as they
// were. About one move is expected of it.
void unfold_overlaps(TimedModel& timed, const StopFlag& stop);

// Each node's path is drawn from its posterior: a sweep of Gibbs sampling. `change` is the chance
// of a move to assume, or 0 for the learnt ones. This one reweighs the timeline and the evidence,
// or a community that gains members would gain links to explain too, and in the end take all.
void draw_paths(TimedModel& timed, Evidence& evidence, double change, Random& random,
                const StopFlag& stop);

// For each node, the probability of each of its second memberships.
std::vector<std::vector<double>> second_probabilities(const TimedModel& timed);

}  // namespace ntf::negbin

#endif
