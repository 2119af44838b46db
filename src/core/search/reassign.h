// Moves of single vertices: into a community, out of one, or from one to another.
#ifndef NTFNET_CORE_SEARCH_REASSIGN_H
#define NTFNET_CORE_SEARCH_REASSIGN_H

#include <cstddef>

#include "core/counts/trial.h"
#include "core/search/adviser.h"
#include "core/tools/parallel.h"

namespace ntf::negbin {

// Moves the vertices that are `due`, which must be in the trial's region, while the estimated gain
// of a move is positive. Leaves in `due` those that came near to moving, and returns how many moves
// it made. The trial judges them together.
std::size_t reassign(Trial& trial, Adviser& adviser, Vertices& due, bool overlap, Team& team);

}  // namespace ntf::negbin

#endif
