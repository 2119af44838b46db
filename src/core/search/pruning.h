// Merges and removals worth a trial. Rough Poisson estimates choose what to try. They decide
// nothing.
#ifndef NTFNET_CORE_SEARCH_PRUNING_H
#define NTFNET_CORE_SEARCH_PRUNING_H

#include <vector>

#include "core/counts/model.h"
#include "core/tools/parallel.h"

namespace ntf::negbin {

struct Pruning {
  int community;
  int into;     // The community that it joins, or kBackground if it is removed.
  double odds;  // The likelihood that it would lose, over the description that it would save.
};

// Each community's removal and its best merges, the most promising first.
std::vector<Pruning> prunings(const Model& model, Team& team);

}  // namespace ntf::negbin

#endif
