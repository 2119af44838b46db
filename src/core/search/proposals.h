// Communities worth a trial, found among the links that one community is responsible for. Rough
// Poisson estimates choose what to try. They decide nothing.
#ifndef NTFNET_CORE_SEARCH_PROPOSALS_H
#define NTFNET_CORE_SEARCH_PROPOSALS_H

#include <algorithm>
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

template <typename Promising>
void sort_by_promise(std::vector<Promising>& all) {
  std::stable_sort(all.begin(), all.end(),
                   [](const Promising& a, const Promising& b) { return a.promise > b.promise; });
}

// A partition of the network summed over time, to start from.
std::vector<Proposal> propose_partition(const Model& model, Random& random, Team& team);

struct Split {
  std::vector<Proposal> parts;
  double promise = 0;
  // The whole again, for the links between the parts. It has promise if they fall at other times.
  Proposal gathering;
};

// Parts of the source, by the links of all time.
Split propose_split(const Model& model, int source, Random& random, const StopFlag& stop);

// The connected components of the vertices that are in no community, and then parts of those.
std::vector<Proposal> propose_among_unassigned(const Model& model, Random& random,
                                               const StopFlag& stop);

// The groups that the source's members form over all time, and in ever shorter periods. The scale
// of time that promises the most comes first.
std::vector<Split> propose_by_period(const Model& model, int source, Random& random,
                                     const StopFlag& stop);

// A community of these members that takes over all the links among them.
Proposal proposal_of(const Model& model, Vertices members);

}  // namespace ntf::negbin

#endif
