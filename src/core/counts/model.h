// The parameters of the count model. A pair's total is negative binomial, of a shape that is the
// sum over the communities that it shares of their rate times its exposure. Each of its links falls
// in a slice by the time profile of one of those communities.
#ifndef NTFNET_CORE_COUNTS_MODEL_H
#define NTFNET_CORE_COUNTS_MODEL_H

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "core/counts/codes.h"
#include "core/counts/exposure.h"

namespace ntf::negbin {

using Vertices = std::vector<int>;  // In order, unless said otherwise.

// The community that holds every vertex. It is in no list of memberships, and lists no members.
constexpr int kBackground = 0;
// The rate of a single pair is in the model already.
constexpr std::size_t kFewestMembers = 3;
// Below 1 the likeliest affinity would be 0, which is no membership. At the top, affinities are
// within a few percent of 1.
constexpr double kLeastEvenness = 1;
constexpr double kMostEvenness = 1024;

struct Membership {
  int community;
  double affinity = 1;  // The member's activity in the community, over that in the background.
  double episodes = 0;  // Those of its pairs that the last E step gave to the community.
  Runs runs{};          // In a timed model: when it is a member, and present.
};

struct Community {
  double ratio_at(int slice) const { return ratio.empty() ? 1 : ratio[slice]; }
  double intensity_at(int slice) const {
    return rate * ratio_at(slice) * (dilution.empty() ? 1 : dilution[slice]);
  }
  void refresh(const Record& record) { exposure.refresh(record, ratio, dilution); }

  Vertices members;  // None once the community is gone. Its number is not used again.
  int layer = 0;
  double rate = 1;
  int level = kCommonProfile;
  std::vector<double> ratio;  // By slice: its profile over the common one. Empty if the same.

  // Of a timed model, whose `members` are those that ever are.
  std::size_t listed = 0;        // The members that the cover's code lists.
  std::vector<double> dilution;  // By slice: the factor by which its size scales its rate.
  std::optional<Run> life;       // If it has one, it has the common profile then, and else none.
  // A bridge is no community of its own. It holds the members of two, which link more with each
  // other than the background explains, and it has the common profile.
  std::optional<std::array<int, 2>> bridged;

  // What follows from the parameters.
  Exposure exposure;
  std::vector<double> counts;  // By slice: the weighted links that it is responsible for.
  double episodes = 0;         // Their sum.
  double length = 0;           // What it takes to describe, beyond the cover's code.
  std::size_t turnover = 0;    // How many vertices have joined or left.
};

struct Model {
  explicit Model(const Record& given)
      : record(&given),
        activity(given.network.vertices(), 1),
        memberships(given.network.vertices()),
        communities(1),
        covers{CoverCode(activity.size()), CoverCode(activity.size())} {}

  // Whether memberships and presence hold for some slices only, as in a timeline.
  bool timed() const { return !present.empty(); }
  std::size_t rank() const { return covers[0].communities() + covers[1].communities() + unlisted; }
  double members_length() const { return covers[0].length() + covers[1].length() + changes_length; }
  std::size_t memberships_in(const int v, const int layer) const {
    const auto in_layer = [&](const Membership& each) {
      return communities[each.community].layer == layer;
    };
    return std::count_if(memberships[v].begin(), memberships[v].end(), in_layer);
  }
  // 1 in the background, and 0 where v is no member.
  double affinity(const int v, const int r) const {
    if (r == kBackground) return 1;
    for (const Membership& each : memberships[v]) {
      if (each.community == r) return each.affinity;
    }
    return 0;
  }
  bool is_member(const int v, const int r) const { return affinity(v, r) > 0; }
  double loading(const int v, const int r) const {
    return v == kNone ? 0 : activity[v] * affinity(v, r);
  }
  // The prior on an activity is as one more episode, of which the model expects this many.
  double prior_reach(const int v) const {
    if (record->usual_activity.empty()) return 0;
    return (timed() ? present_share[v] : 1) / record->usual_activity[v];
  }
  // When v is present in community r, of which a timed model must have it as a member.
  const Runs& runs(const int v, const int r) const {
    if (!timed() || v == kNone) return record->presence.of(v);
    for (const Membership& each : memberships[v]) {
      if (each.community == r) return each.runs;
    }
    return present[v];
  }
  Attendance attendance(const int v, const int r) const {
    return {v, runs(v, r), runs(record->network.mate[v], r)};
  }
  double mate_loading(const int v, const int r) const {
    return loading(record->network.mate[v], r);
  }
  // The episodes that community r expects of v, for each unit of its loading there.
  double reach(const int v, const int r) const {
    const Community& community = communities[r];
    return recurrence * community.rate *
           community.exposure.reach(*record, attendance(v, r), mate_loading(v, r));
  }
  double reach(const int v, const Membership& own) const {
    if (record->network.mate[v] != v) return reach(v, own.community);
    const Community& community = communities[own.community];
    return recurrence * community.rate *
           community.exposure.reach(*record, attendance(v, own.community),
                                    activity[v] * own.affinity);
  }
  // The joint presence of a pair that recurs, under the profile of community r.
  double overlap(const int r, const int v, const Network::Edge& edge) const {
    if (!timed() && record->overlap.empty()) return 1;
    const Community& community = communities[r];
    if (!timed() && community.ratio.empty()) return record->overlap[edge.pair];
    return community.exposure.overlap(runs(v, r), runs(edge.vertex, r));
  }
  // The numbers of the communities that exist, without the background, or else of the `bridges`.
  std::vector<int> living(const bool bridges = false) const {
    std::vector<int> numbers;
    for (int r = 1; r < static_cast<int>(communities.size()); ++r) {
      const Community& each = communities[r];
      if (!each.members.empty() && each.bridged.has_value() == bridges) numbers.push_back(r);
    }
    return numbers;
  }
  std::vector<int> bridges() const { return living(true); }

  const Record* record;
  std::vector<double> activity;                      // By vertex.
  std::vector<std::vector<Membership>> memberships;  // By vertex.
  std::vector<Community> communities;
  // Members are listed in two layers, so that classes can exclude each other while gatherings
  // overlap.
  std::array<CoverCode, 2> covers;
  double recurrence = 1;  // q = -log(1 - p). Towards 0 the counts are Poisson.
  double evenness = 4;    // The shape of the affinities' prior.
  bool holds_evenness = false;
  double description_length = 0;

  // Of a timed model, whose `covers` list the members of the first slice.
  std::vector<Runs> present;          // By vertex.
  std::vector<double> present_share;  // By vertex: how much of the record that is.
  std::size_t unlisted = 0;           // The communities that get their first members later.
  double changes_length = 0;          // What it takes to describe all that changes.
};

}  // namespace ntf::negbin

#endif
