// Changes to whole communities that are worth a trial: those that nodes moving one at a time would
// never make. Rough Poisson estimates choose what to try. They decide nothing.
#ifndef NTFNET_CORE_TIMELINE_REGROUPINGS_H
#define NTFNET_CORE_TIMELINE_REGROUPINGS_H

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "core/timeline/evidence.h"
#include "core/tools/parallel.h"
#include "core/tools/random.h"

namespace ntf::negbin {

struct Regrouping {
  std::function<void(TimedModel&)> apply;
  // The communities that it changes, which may be one twice.
  std::array<int, 2> communities;
  double promise;  // An estimate of the nats that it would save.
  double stake;  // How far below 0 its promise, or its gain before nodes move, may be and yet pay.
};

using Regroupings = std::vector<Regrouping>;

// The nats that a community or a bridge gains on its links, were they otherwise the background's.
double gain_over_background(const TimedModel& timed, int r);

// Two communities become one, for all time or for the stretches in which their links do not tell
// them apart. Without `partial`, only for all time.
Regroupings merges(const TimedModel& timed, const Evidence& evidence, bool partial);
// A community that gives way to another with most of the same members is that other. Apart, they
// would give those members new affinities, and the reader an event that did not happen.
std::optional<Regrouping> succession(const TimedModel& timed);
// A community's members stay in the communities that they come from.
Regroupings removals(const TimedModel& timed);
// Two communities exchange their members from a slice on, where most of one go to the other.
Regroupings exchanges(const TimedModel& timed);
// A merge comes later, or a split earlier.
Regroupings postponements(const TimedModel& timed, const Evidence& evidence);
// Each of these communities, or the unassigned, gives way to its parts for the stretches in which
// they show. If `forced`, there are two parts, whatever they promise.
Regroupings splits(const TimedModel& timed, const Evidence& evidence,
                   const std::vector<int>& sources, bool forced, Random& random,
                   const StopFlag& stop);
// Communities for a timeline with none, whatever they promise.
std::optional<Regrouping> first_guess(const TimedModel& timed, Random& random,
                                      const StopFlag& stop);
// All the pairs of communities that link more than the others do get bridges, and each bridge that
// does little goes.
Regroupings bridgings(const TimedModel& timed);
// Gives a bridge to each pair of communities that links more than others do. It goes by the
// histories alone, which may have changed since the timeline was built.
void build_bridges(TimedModel& timed);
// Each community gives way to parts with bridges, if they are groups in their own right.
Regroupings bridged_splits(const TimedModel& timed, const Evidence& evidence, Random& random,
                           const StopFlag& stop);
// A community that is active in one stretch of time is born and dies with it.
Regroupings lives(const TimedModel& timed);

}  // namespace ntf::negbin

#endif
