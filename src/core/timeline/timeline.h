// From a fit to its timeline, and the comparisons that say what its communities rest on.
#ifndef NTFNET_CORE_TIMELINE_TIMELINE_H
#define NTFNET_CORE_TIMELINE_TIMELINE_H

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/search/analysis.h"
#include "core/timeline/entries.h"

namespace ntf::negbin {

struct TimelineRequest {
  std::vector<std::vector<int>> members;  // The fit's: the roles in each community, from 1.
  std::vector<int> first;                 // By node: its dominant community from 1, or 0.
  double description_length = 0;          // The fit's, if it is of the count model, or else 0.
  std::size_t rank = 0;                   // The number of communities to end with, or 0.
  bool test = true;                       // Whether to ask what they save given the degrees.
  std::uint32_t seed = 0;
};

class Timeline {
 public:
  Timeline(const Tensor& tensor, const TimelineRequest& request, Team& team, Watch& watch);

  // What puts a timeline's description length on the scale of the fit's. Pairs are weighed anew,
  // given the fit's communities, and the timeline with no change is as long as the fit.
  double offset(const TimedModel& timed) const {
    return timed.model.record == groupless.model.record ? 0 : offset_;
  }

  const Network network;
  const NodeTimes times;
  const Baseline baseline;
  TimedModel groupless;  // The baseline, with the absences that it finds.
  TimedModel best;
  bool changes = false;  // If nothing does, and the fit is of the count model, `best` is that fit.
  double given_degrees = 0;
  double mobility = 0;
  Entries entries;

 private:
  double length(const TimedModel& timed) const {
    return timed.model.description_length + offset(timed);
  }
  void start(const TimelineRequest& request, Team& team, Watch& watch);
  void search(const TimelineRequest& request, Team& team, Watch& watch);
  void summarise(const TimelineRequest& request, Team& team, Watch& watch);
  double saving_given_degrees(Team& team, Watch& watch) const;

  std::optional<Baseline> reweighed_;
  double offset_ = 0;
  double fit_length_ = 0;
};

}  // namespace ntf::negbin

#endif
