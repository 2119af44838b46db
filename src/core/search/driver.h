// How communities are added and merged, in a fit and in a timeline: which proposals are tried, and
// how a given number of communities is reached.
#ifndef NTFNET_CORE_SEARCH_DRIVER_H
#define NTFNET_CORE_SEARCH_DRIVER_H

#include <algorithm>
#include <cstddef>
#include <vector>

#include "core/counts/model.h"

namespace ntf::negbin {

// What was tried on a community is tried again once it has changed by this share.
constexpr double kChanged = 0.125;
// Proposals come in order of promise, and the rest are dropped after this many fail in a row.
constexpr int kMostFailures = 4;
// A rank that was asked for is reached by the best of this many changes at each step.
constexpr std::size_t kAppraised = 4;

struct Tries {
  bool note(const bool kept) {
    failures = kept ? 0 : failures + 1;
    any_kept = any_kept || kept;
    return kept;
  }
  bool spent() const { return failures >= kMostFailures; }

  int failures = 0;
  bool any_kept = false;
};

// Imposes the cheapest of the changes that `fewer()` or `more()` proposes, until the model has this
// rank or no change brings it nearer. `descent` must be able to appraise and to impose them.
template <typename Changer, typename Fewer, typename More>
void reach_rank(const Model& model, const std::size_t rank, Changer& descent, const Fewer& fewer,
                const More& more) {
  for (std::size_t now = model.rank(); now != rank; now = model.rank()) {
    const auto changes = now > rank ? fewer() : more();
    if (changes.empty()) return;
    std::vector<double> gains;
    gains.reserve(changes.size());
    for (const auto& each : changes) gains.push_back(descent.appraise(each));
    descent.impose(changes[std::max_element(gains.begin(), gains.end()) - gains.begin()]);
    if (model.rank() == now) return;
  }
}

}  // namespace ntf::negbin

#endif
