// A packed copy of the memberships. A pass over pairs looks up each partner's communities, and in
// the model itself that takes two reads from beyond the cache.
#ifndef NTFNET_CORE_COUNTS_SEATS_H
#define NTFNET_CORE_COUNTS_SEATS_H

#include <cstddef>
#include <vector>

#include "core/counts/model.h"

namespace ntf::negbin {

// A vertex's seats are a chain in the order of its memberships, which starts at its own number.
class Seats {
 public:
  struct Seat {
    double affinity = 0;
    int community = kBackground;  // Which stands for none, as the background lists no members.
    int next = kNone;
  };

  // With no memberships.
  explicit Seats(const std::size_t vertices) : seats_(vertices) {}
  explicit Seats(const Model& model) : Seats(model.memberships.size()) {
    for (int v = 0; v < static_cast<int>(model.memberships.size()); ++v) copy(model, v);
  }

  // Brings a vertex up to date.
  void copy(const Model& model, const int v) {
    for (int seat = seats_[v].next; seat != kNone; seat = seats_[seat].next) free_.push_back(seat);
    seats_[v] = Seat();
    int last = kNone;
    for (const Membership& each : model.memberships[v]) {
      const int seat = last == kNone ? v : spare();
      if (last != kNone) seats_[last].next = seat;
      seats_[seat] = {each.affinity, each.community, kNone};
      last = seat;
    }
  }

  std::size_t size() const { return seats_.size(); }
  const Seat& operator[](const int seat) const { return seats_[seat]; }
  // Calls visit(number, seat) for each seat of a vertex.
  template <typename Visit>
  void each(const int v, const Visit& visit) const {
    if (seats_[v].community == kBackground) return;
    for (int seat = v; seat != kNone; seat = seats_[seat].next) visit(seat, seats_[seat]);
  }
  // The seat of v in community r, or kNone.
  int find(const int v, const int r) const {
    int seat = v;
    while (seat != kNone && seats_[seat].community != r) seat = seats_[seat].next;
    return seat;
  }
  // 0 where v is no member.
  double affinity(const int v, const int r) const {
    const int seat = find(v, r);
    return seat == kNone ? 0 : seats_[seat].affinity;
  }

 private:
  int spare() {
    if (free_.empty()) {
      seats_.emplace_back();
      return static_cast<int>(seats_.size()) - 1;
    }
    const int seat = free_.back();
    free_.pop_back();
    return seat;
  }

  std::vector<Seat> seats_;
  std::vector<int> free_;
};

}  // namespace ntf::negbin

#endif
