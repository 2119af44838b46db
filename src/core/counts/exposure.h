// Sums over all the pairs of a community, linked or not, in time that follows its members.
#ifndef NTFNET_CORE_COUNTS_EXPOSURE_H
#define NTFNET_CORE_COUNTS_EXPOSURE_H

#include <algorithm>
#include <array>
#include <vector>

#include "core/counts/record.h"

namespace ntf::negbin {

// When a vertex and its mate are present in a community.
struct Attendance {
  int vertex;
  const Runs& own;
  const Runs& mate;
};

// The exposure of a pair is the product of its two loadings and its joint presence, averaged
// under the community's time profile.
class Exposure {
 public:
  Exposure() = default;
  // It goes slice by slice if presence is not uniform, or if memberships are `timed`.
  explicit Exposure(const Record& record, bool timed = false);

  // Counts a member's `loading`, and its product with that of its mate, a pair that cannot meet.
  // Negative values take them out again. The queries below hold after the next `refresh()`.
  void add(const Record& record, const Attendance& member, const double loading,
           const double with_mate) {
    if (steps_.empty()) {
      mass_[record.network.side(member.vertex)] += loading;
      mass_[kMates] += with_mate;
    } else {
      add_runs(record, member, loading, with_mate);
    }
  }
  // Counts the members of another, which are none of these.
  void add(const Exposure& other);
  // `ratio` is the community's profile over the common one, and empty if they are the same. So is
  // `dilution`, the factor by which its size scales the rate of each slice, if there is none.
  void refresh(const Record& record, const std::vector<double>& ratio,
               const std::vector<double>& dilution = {});

  double total() const { return total_; }
  // The exposure of a vertex with all members, for each unit of its loading. `mate` is the
  // loading of its mate if that is a member, and otherwise 0.
  double reach(const Record& record, const Attendance& member, const double mate) const {
    if (!steps_.empty()) return reach_by_runs(record, member, mate);
    return std::max(0.0, mass_[record.network.other_side(member.vertex)] - mate);
  }
  // The same in the slices [begin, end), for a vertex that is present in them, as its mate is, and
  // that meets this `side`. This and `overlap()` need an exposure that goes slice by slice.
  double reach_in(const int side, const int begin, const int end, const double mate) const {
    const Masses& from = cumulative_[begin];
    const Masses& to = cumulative_[end];
    return std::max(0.0, to[side] - from[side] - mate * (to[2] - from[2]));
  }
  // The joint presence of two vertices under the profile.
  double overlap(const Runs& one, const Runs& other) const;
  // Each slice's share of the total, were the profile the common one.
  const std::vector<double>& shares(const Record& record) const {
    return steps_.empty() ? record.common : shares_;
  }

 private:
  using Masses = std::array<double, 3>;  // Of each side, and the products with mates.
  static constexpr int kMates = 2;

  void add_runs(const Record& record, const Attendance& member, double loading, double with_mate);
  double reach_by_runs(const Record& record, const Attendance& member, double mate) const;

  double total_ = 0;
  Masses mass_{};
  // The rest goes slice by slice.
  std::vector<Masses> steps_;       // How the masses change at each slice.
  std::vector<Masses> cumulative_;  // Of the profile times each side's mass, and of the profile.
  std::vector<double> shares_;
};

}  // namespace ntf::negbin

#endif
