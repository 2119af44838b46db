// How sure each membership of a fitted model is.
#ifndef NTFNET_CORE_SEARCH_DOUBT_H
#define NTFNET_CORE_SEARCH_DOUBT_H

#include <vector>

#include "core/counts/model.h"
#include "core/tools/parallel.h"
#include "core/tools/random.h"

namespace ntf::negbin {

// By vertex, and in the order of its memberships: the share of the time that each holds while the
// vertices make moves in proportion to exp(gain). The communities stay, and are refitted.
std::vector<std::vector<double>> member_probabilities(const Model& fitted, Random random,
                                                      Team& team);

}  // namespace ntf::negbin

#endif
