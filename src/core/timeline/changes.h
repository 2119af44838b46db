// The nats that it takes to describe what changes. Each code costs nothing where nothing does, and
// the methods article has the formulas.
#ifndef NTFNET_CORE_TIMELINE_CHANGES_H
#define NTFNET_CORE_TIMELINE_CHANGES_H

#include <cstddef>
#include <map>
#include <utility>
#include <vector>

#include "core/timeline/history.h"
#include "core/timeline/node_times.h"

namespace ntf::negbin {

// Some occasions for a change, and how many of them had one.
struct Occasions {
  double length() const;
  // The chance that the code gives to one more change.
  double chance() const;

  double count = 0;
  double changes = 0;
};

// Arrivals and departures. A node that is absent from the first slice has departed there.
struct PresenceCode {
  // Counts a node's absence in `gap`, out of `slices`, or with a `sign` of -1 takes it out again.
  void add(const Run& gap, int slices, double sign);
  double length() const { return departures.length() + arrivals.length(); }

  static PresenceCode of(const std::vector<History>& histories, const NodeTimes& times);

  Occasions departures;
  Occasions arrivals;
};

// What a community with a life pays in place of a profile of its own.
double life_length(int slices);

// Changes of first community. They have one learnt chance, except that those who are in one
// community between two slices may have chances of their own: a collective change.
class MoveCode {
 public:
  // Those who were in a community just before a slice, and who could change.
  struct Cohort {
    int slice;
    int from;
    double nodes;
    double leavers;
    std::vector<std::pair<int, double>> destinations;  // Each with its number of leavers.
  };

  // The communities are numbered below `numbers`, and `rank` of them exist.
  MoveCode(const std::vector<History>& histories, const NodeTimes& times, std::size_t numbers,
           std::size_t rank);

  double length() const;
  // The share of an assigned node's occasions that had a change, apart from collective ones.
  double mobility() const;
  // The chance of an ordinary step, which may be to stay.
  double chance(int from, int to) const;
  // The same in a collective change, apart from a member that went `own`, or kNone.
  double chance(const Cohort& cohort, int to, int own) const;
  // The collective changes out of a community, in order of time.
  const std::vector<Cohort>& collective(const int from) const { return collective_[from]; }
  // How many nodes have this first community in the slice, and how many of them are between their
  // first contact and their last.
  int holders(const int r, const int slice) const { return holders_[r][slice]; }
  int active(const int r, const int slice) const { return active_[r][slice]; }
  bool exists(const int r, const int slice) const {
    return static_cast<std::size_t>(active(r, slice)) >= kFewestMembers;
  }

 private:
  void count_leavers(const Cohort& cohort, double sign);
  double destinations(int from) const { return from == kUnassigned ? rank_ : rank_ - 1; }
  double prior(int from, int to) const;
  double own_length(const Cohort& cohort) const;
  double ordinary_length(const Cohort& cohort) const;
  void choose_collective(std::vector<Cohort>& cohorts);

  double rank_;
  Occasions assigned_;
  Occasions unassigned_;
  double to_unassigned_ = 0;
  // By origin: the ordinary moves to each other community, and to them all.
  std::vector<std::map<int, double>> flows_;
  std::vector<double> outflows_;
  Occasions cohorts_;
  std::vector<std::vector<Cohort>> collective_;
  std::vector<std::vector<int>> holders_;
  std::vector<std::vector<int>> active_;
};

}  // namespace ntf::negbin

#endif
