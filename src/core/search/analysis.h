// From a tensor to its communities, and the two comparisons that say what they rest on.
#ifndef NTFNET_CORE_SEARCH_ANALYSIS_H
#define NTFNET_CORE_SEARCH_ANALYSIS_H

#include <vector>

#include "core/search/search.h"

namespace ntf::negbin {

// A record with its model of no communities.
class Baseline {
 public:
  // Describes who met whom and when, among those that were observed.
  Baseline(const Network& network, Team& team);
  // Describes the same, given every vertex's degree in every slice. Pairs keep their weights.
  Baseline(const Record& observed, Team& team);
  // Describes what the record of a fitted model does, with pairs weighed given its communities.
  Baseline(const Model& grouped, Team& team);
  Baseline(const Baseline&) = delete;
  Baseline& operator=(const Baseline&) = delete;

  const Model& model() const { return model_; }

 private:
  void fit(Team& team);
  void weigh_pairs(const Model& model, Team& team);
  void set_weights(std::vector<double> weight, Team& team);
  void fit_common_profile(Team& team);
  void measure_overlaps(Team& team);

  Record record_;
  Model model_;
};

// One search for each of the `numbers`, each with its own random stream.
std::vector<Outcome> search_each(const Baseline& baseline, const Request& request,
                                 const std::vector<int>& numbers, Team& team, Watch& watch);

// The model with the shortest description, and the first of equals.
const Model& shortest(const std::vector<Outcome>& outcomes);

// The nats that communities save once every slice's degrees are given, starting from those of
// `model`. The search stops as soon as they save any.
double saving_given_degrees(const Model& model, Request request, Team& team, Watch& watch);

}  // namespace ntf::negbin

#endif
