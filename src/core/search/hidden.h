// Communities for which the background may be standing in, by giving their members a high activity.
#ifndef NTFNET_CORE_SEARCH_HIDDEN_H
#define NTFNET_CORE_SEARCH_HIDDEN_H

#include <vector>

#include "core/search/proposals.h"

namespace ntf::negbin {

// Those worth a trial, judged by one in `every` of the pairs.
std::vector<Proposal> hidden_in_background(const Model& model, int every, Team& team);

}  // namespace ntf::negbin

#endif
