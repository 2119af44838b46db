// From a tensor to its communities, and the two comparisons that say what they rest on.
#ifndef NTFNET_CORE_SEARCH_ANALYSIS_H
#define NTFNET_CORE_SEARCH_ANALYSIS_H

#include <cstdint>
#include <vector>

#include "core/search/search.h"

namespace ntf::negbin {

// A record with its model of no communities.
class Baseline {
 public:
  // Describes who met whom and when, where they were observed.
  static constexpr bool kTimed = true;
  // Describes who met whom, given every vertex's degree in every slice.
  static constexpr bool kGivenDegrees = false;

  Baseline(const Network& network, bool timed, Team& team, Watch& watch);
  Baseline(const Baseline&) = delete;
  Baseline& operator=(const Baseline&) = delete;

  const Model& model() const { return model_; }

 private:
  void fit(Team& team, Watch& watch);
  void weigh_pairs(bool timed);
  void fit_common_profile();
  void measure_overlaps();

  Record record_;
  Model model_;
};

// One search for each of the `numbers`, each with its own random stream.
std::vector<Outcome> search_each(const Baseline& baseline, const Request& request,
                                 std::uint32_t seed, const std::vector<int>& numbers, Team& team,
                                 Watch& watch);

// The nats that communities save once every slice's degrees are given, starting from those of
// `model`. The search stops as soon as they save any.
double saving_given_degrees(const Model& model, Request::Freedom freedom, std::uint32_t seed,
                            Team& team, Watch& watch);

}  // namespace ntf::negbin

#endif
