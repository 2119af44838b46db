// Communities worth a trial, found among the links that one community is responsible for.
#ifndef NTFNET_CORE_SEARCH_PROPOSALS_H
#define NTFNET_CORE_SEARCH_PROPOSALS_H

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "core/search/parts.h"
#include "core/tools/parallel.h"
#include "core/tools/random.h"

namespace ntf::negbin {

// A change that moves this share of the background's links concerns the whole network.
constexpr double kLargeShare = 0.25;

template <typename Promising>
void sort_by_promise(std::vector<Promising>& all) {
  std::stable_sort(all.begin(), all.end(),
                   [](const Promising& a, const Promising& b) { return a.promise > b.promise; });
}

struct Split {
  std::vector<Proposal> parts;
  double promise = 0;
  // The whole again, for the links between the parts. It has promise if they fall at other times.
  Proposal gathering;
};

class Proposer {
 public:
  // It looks at one in `every` of the source's pairs. `scratch` is as for a Subgraph.
  Proposer(const Model& model, int source, int every, const Random& random,
           std::vector<int>& scratch, Team& team);

  // A partition of the network summed over time, to start from.
  Split partition();
  // Parts of the source, by the links of all time.
  Split split();
  // The connected components of the vertices that are in no community, and then parts of those.
  std::vector<Proposal> among_unassigned();
  // The groups that the source's members form in ever shorter periods, and for the background over
  // all time too. The scale of time that promises the most comes first.
  std::vector<Split> by_period();

 private:
  SharedLinks all_links() const;
  double best_level(const Subgraph& subgraph, double resolution, Random& random,
                    Partition& best) const;
  bool explore(const SharedLinks& links, Split& found);

  const Model& model_;
  const Network& network_;
  int source_;
  int every_;
  Random random_;
  Team& team_;
  Parts parts_;
  // Judges a period's whole core as one group. Louvain would cut it up, and a background with a
  // profile of its own can hide it by raising its members' activities.
  std::optional<Parts> whole_;
  std::vector<int>& scratch_;
};

// A community of these members that takes over all the links among them.
Proposal proposal_of(const Model& model, Vertices members);
// The same for each set of roles, counted from 1: nodes, and in a directed network receivers after
// them. A set with no links is left out.
std::vector<Proposal> proposals_of(const Model& baseline,
                                   const std::vector<std::vector<int>>& members);

}  // namespace ntf::negbin

#endif
