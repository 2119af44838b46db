// The search for the timeline with the shortest description.
#ifndef NTFNET_CORE_TIMELINE_FOLLOW_H
#define NTFNET_CORE_TIMELINE_FOLLOW_H

#include <cstddef>
#include <cstdint>

#include "core/search/descent.h"
#include "core/timeline/timed_model.h"

namespace ntf::negbin {

// Rebuilds the timeline and refits its parameters. Returns what `Descent::refit()` does.
double refit(TimedModel& timed, Team& team, Watch& watch, double bar = kNoBar);

// Finds the absences of a fitted timeline, and changes nothing else.
void find_absences(TimedModel& timed, Team& team, Watch& watch);

// A search starts from no communities, from a fit's with every overlap read as a move, or from a
// fitted timeline as it is.
enum class Start : std::uint8_t { kFresh, kUnfolded, kFit };

// Shortens a timeline as far as it can. It ends with `rank` communities, if that is not 0 and it
// can.
void follow(TimedModel& timed, Start start, std::size_t rank, const Random& random, Team& team,
            Watch& watch);

}  // namespace ntf::negbin

#endif
