// The count model with memberships and presence that change between slices.
#ifndef NTFNET_CORE_TIMELINE_TIMED_MODEL_H
#define NTFNET_CORE_TIMELINE_TIMED_MODEL_H

#include <array>
#include <vector>

#include "core/timeline/changes.h"

namespace ntf::negbin {

struct TimedModel {
  // The timeline in which nothing changes. `first` has a community for each node, which is its
  // first if it is one of its own.
  TimedModel(const NodeTimes& source, const Model& fixed, const std::vector<int>& first);

  // Brings `model` into line with the histories, keeping its parameters, which must then be
  // refitted. A community with too few members is dissolved.
  void rebuild();
  // The same, and its exposures too, for a timeline whose parameters are to stay as they are.
  void reweigh();
  // A community with no members yet, and the rate of community `like`.
  int open_community(int like);
  void merge(int from, int into);
  void open_bridge(int r, int s);
  // Gives the community the common profile, at all times.
  void forget_profile(int r);

  // A node that never moves has first the community that holds most of its episodes. The
  // description is the same.
  void put_dominant_first();

  MoveCode moves() const { return {histories, *times, model.communities.size(), model.rank()}; }
  // The two communities of a bridge, and any other twice.
  std::array<int, 2> ends_of(const int b) const {
    return model.communities[b].bridged.value_or(std::array<int, 2>{b, b});
  }
  // A vertex's affinity, or the one that it would start with: the mean of those that it has.
  double affinity(int v, int r) const;
  // From the first slice in which a community has enough members present to the last.
  Run lifespan(int r) const;
  bool has_moves() const;
  bool has_changes() const;  // Moves, absences or lives.

  const NodeTimes* times;
  Model model;
  std::vector<History> histories;            // By node.
  std::vector<std::vector<int>> bridges_of;  // By community.

 private:
  void list_bridges();
  void tidy_histories();
  void list_memberships();
  void list_first_slice();
  void dilute();
};

// The episodes that a community and its bridges expect of a node, were it present and a member.
class Expectation {
 public:
  Expectation() = default;
  Expectation(const TimedModel& timed, const int node, const int r) { open(timed, node, r); }

  void open(const TimedModel& timed, int node, int r);
  // The node's membership must not change within the run.
  double during(const Run& run) const {
    double sum = 0;
    for (const Part& part : parts_) {
      const bool counted = part.runs != nullptr && covers(*part.runs, run.begin);
      sum += part.scale *
             part.exposure->reach_in(part.side, run.begin, run.end, counted ? part.mate : 0);
    }
    return sum;
  }

 private:
  // One role of the node in the community or in a bridge.
  struct Part {
    const Exposure* exposure;
    const Runs* runs;  // When the exposure counts the node itself, or null.
    int side;          // Of those that it meets.
    double mate;
    double scale;
  };

  std::vector<Part> parts_;
};

}  // namespace ntf::negbin

#endif
