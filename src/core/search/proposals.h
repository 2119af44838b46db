// Communities worth a trial, found among the links that one community is responsible for. Rough
// Poisson estimates choose what to try. They decide nothing.
#ifndef NTFNET_CORE_SEARCH_PROPOSALS_H
#define NTFNET_CORE_SEARCH_PROPOSALS_H

#include <vector>

#include "core/counts/model.h"
#include "core/tools/parallel.h"
#include "core/tools/random.h"

namespace ntf::negbin {

struct Proposal {
  Vertices members;
  std::vector<double> counts;  // By slice: the weighted links that it would take over.
  double promise = 0;          // An estimate of the nats that it would save.
};

// A partition of the source's members, by the links of all time.
std::vector<Proposal> partition_of(const Model& model, int source, Random& random,
                                   const StopFlag& stop);

// Communities to put in the source's place: a partition of its members, or with `by_period` the
// groups that they form in different periods. None if that promises no gain.
std::vector<Proposal> propose_split(const Model& model, int source, bool by_period, Random& random,
                                    const StopFlag& stop);

// Groups among the background's links, over all time and in ever shorter periods, the most
// promising first.
std::vector<Proposal> propose_additions(const Model& model, Random& random, Team& team);

// A community of these members that takes over all the links among them.
Proposal proposal_of(const Model& model, Vertices members);

}  // namespace ntf::negbin

#endif
