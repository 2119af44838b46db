#include "core/counts/pass.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ntf::negbin {

void Pass::clear(const Vertices& region, const std::vector<int>& shared) {
  nats = LogSum();
  curvature = 0;
  tallies.resize(std::max(tallies.size(), model_.communities.size()));
  own_in_.resize(tallies.size(), nullptr);
  for (const int r : shared) {
    tallies[r].counts.assign(network_.slices(), 0);
    tallies[r].above = tallies[r].below = 0;
  }
  episodes.resize(model_.activity.size());
  seat_episodes.resize(seats_.size());
  for (const int v : region) {
    episodes[v] = 0;
    seats_.each(v, [&](const int seat, const Seats::Seat& /*copy*/) { seat_episodes[seat] = 0; });
  }
  log_background_rate_ = std::log(model_.communities[kBackground].rate);
}

// In a large network, what is kept by vertex lies beyond the cache.
// GCC drops a call that only prefetches, unless it is put in line first.
[[gnu::always_inline]] inline void Pass::prefetch(const Network::Edges& edges,
                                                  const Network::Edge& edge) const {
  constexpr std::ptrdiff_t kAhead = 6;
  if (edges.last - &edge <= kAhead) return;
  const Network::Edge& soon = (&edge)[kAhead];
  if (!own_.empty()) {
    __builtin_prefetch(&seats_[soon.vertex]);
    __builtin_prefetch(&seat_episodes[soon.vertex]);
  }
  if (!soon.single()) {
    __builtin_prefetch(&model_.activity[soon.vertex]);
    __builtin_prefetch(&episodes[soon.vertex]);
  }
}

template <typename AddSingle>
void Pass::each_edge(const int v, const char* const inside, const AddSingle& add_single) {
  constexpr std::size_t kCachedVertices = std::size_t{1} << 15;
  const bool large = episodes.size() > kCachedVertices;
  const auto add = [&](const Network::Edge& edge) {
    if (edge.single()) return add_single(edge);
    add_recurring(v, edge);
  };
  const Network::Edges edges = network_.edges(v);
  if (inside != nullptr) {
    for (const Network::Edge& edge : network_.earlier_edges(v)) {
      if (large) prefetch(edges, edge);
      if (inside[edge.vertex] == 0) add(edge);
    }
  }
  for (const Network::Edge& edge : network_.later_edges(v)) {
    if (large) prefetch(edges, edge);
    add(edge);
  }
}

inline int Pass::list_parts(const int partner) {
  int count = 0;
  seats_.each(partner, [&](const int seat, const Seats::Seat& other) {
    Own* const own = own_in_[other.community];
    if (own != nullptr) parts_[count++] = {own, seat, own->affinity * other.affinity};
  });
  return count;
}

void Pass::add_pairs(const int v, const char* const inside) {
  own_.clear();
  for (const Membership& each : model_.memberships[v]) {
    const int r = each.community;
    own_.push_back({&each, each.affinity, odds_[r].data(), tallies[r].counts.data(), 0});
  }
  for (Own& each : own_) own_in_[each.membership->community] = &each;
  parts_.resize(std::max(parts_.size(), own_.size()));

  if (own_.empty()) {
    each_edge(v, inside, [](const Network::Edge& /*edge*/) {});
  } else if (own_.size() == 1 && !model_.timed()) {
    add_pairs_of_one(v, inside);
  } else {
    each_edge(v, inside, [&](const Network::Edge& edge) {
      const int count = list_parts(edge.vertex);
      if (count > 0) nats.add(share_links(edge, count, 1));
      for (int i = 0; i < count; ++i) credit(parts_[i], parts_[i].episodes);
    });
  }

  seats_.each(v, [&](const int seat, const Seats::Seat& each) {
    seat_episodes[seat] += own_in_[each.community]->episodes;
    own_in_[each.community] = nullptr;
  });
}

// Most vertices have one community, and then all that their single pairs need stays in registers.
void Pass::add_pairs_of_one(const int v, const char* const inside) {
  const Own own = own_[0];
  const int r = own.membership->community;
  double* const partners = seat_episodes.data();
  double sum = 0;
  LogSum logs;
  each_edge(v, inside, [&](const Network::Edge& edge) {
    const int seat = seats_.find(edge.vertex, r);
    if (seat == kNone) return;
    const double odds = own.affinity * seats_[seat].affinity * own.odds[edge.slice()];
    logs.multiply(1 + odds);
    const double share = odds / (1 + odds);
    own.counts[edge.slice()] += share;
    partners[seat] += share;
    sum += share;
  });
  own_[0].episodes += sum;
  nats.add(logs);
}

void Pass::add_recurring(const int v, const Network::Edge& edge) {
  const int count = own_.empty() ? 0 : list_parts(edge.vertex);
  const double background_rate = model_.communities[kBackground].rate;
  const double background = background_rate * model_.overlap(kBackground, v, edge);
  double rate = background;
  for (int i = 0; i < count; ++i) {
    Part& part = parts_[i];
    const int r = part.own->membership->community;
    part.rate = part.affinities * model_.communities[r].rate * model_.overlap(r, v, edge);
    rate += part.rate;
  }
  const Rising rising(model_.activity[v] * model_.activity[edge.vertex] * rate,
                      network_.total(edge.pair));
  const double weight = model_.record->weight_of(edge.pair);
  const double weighted = weight * network_.total(edge.pair);
  nats.multiply(rising.product);
  nats.add(rising.rest - weighted * log_background_rate_);
  if (count > 0) {
    nats.add(weight * share_links(edge, count, background_rate / rate).value());
  } else if (rate != background_rate) {
    nats.add(weighted * std::log(background_rate / rate));
  }
  episodes[v] += rising.slope;
  episodes[edge.vertex] += rising.slope;
  curvature += rising.curvature;

  const double excess = (rising.slope - weighted) / rate;
  double Tally::*const side = excess > 0 ? &Tally::above : &Tally::below;
  tallies[kBackground].*side += std::abs(excess) * background;
  for (int i = 0; i < count; ++i) {
    const Part& part = parts_[i];
    tallies[part.own->membership->community].*side += std::abs(excess) * part.rate;
    credit(part, part.episodes + excess * part.rate);
  }
}

// Shares a pair's links among its first `count` parts. Gives the product, over its counts, of
// `scale` times their intensity over the background's.
LogSum Pass::share_links(const Network::Edge& edge, const int count, const double scale) {
  switch (model_.timed() ? 0 : count) {
    case 1:
      return share_among(edge, scale, std::make_index_sequence<1>());
    case 2:
      return share_among(edge, scale, std::make_index_sequence<2>());
    case 3:
      return share_among(edge, scale, std::make_index_sequence<3>());
    default:
      return share_among_any(edge, count, scale);
  }
}

// Most pairs share few communities, whose parts then stay in registers.
template <std::size_t... kPart>
LogSum Pass::share_among(const Network::Edge& edge, const double scale,
                         std::index_sequence<kPart...> /*parts*/) {
  const double weight = model_.record->weight_of(edge);
  const std::array affinities{parts_[kPart].affinities...};
  const std::array odds{parts_[kPart].own->odds...};
  const std::array counts{parts_[kPart].own->counts...};
  std::array<double, sizeof...(kPart)> shares{};
  LogSum logs;
  network_.each_link(edge, [&](const int k, const double x) {
    const std::array now{affinities[kPart] * odds[kPart][k]...};
    const double sum = (1 + ... + now[kPart]);
    logs.multiply(sum * scale, x);
    const double share = weight * x / sum;
    ((counts[kPart][k] += now[kPart] * share, shares[kPart] += now[kPart] * share), ...);
  });
  ((parts_[kPart].episodes = shares[kPart]), ...);
  return logs;
}

LogSum Pass::share_among_any(const Network::Edge& edge, const int count, const double scale) {
  const double weight = model_.record->weight_of(edge);
  const bool timed = model_.timed();
  LogSum logs;
  const auto end = parts_.begin() + count;
  for (auto part = parts_.begin(); timed && part != end; ++part) {
    part->runs = &model_.runs(edge.vertex, part->own->membership->community);
  }
  network_.each_link(edge, [&](const int k, const double x) {
    double sum = 1;
    for (auto part = parts_.begin(); part != end; ++part) {
      const bool both =
          !timed || (covers(part->own->membership->runs, k) && covers(*part->runs, k));
      part->now = both ? part->affinities * part->own->odds[k] : 0;
      sum += part->now;
    }
    logs.multiply(sum * scale, x);
    const double share = weight * x / sum;
    for (auto part = parts_.begin(); part != end; ++part) {
      part->own->counts[k] += part->now * share;
      part->episodes += part->now * share;
    }
  });
  return logs;
}

}  // namespace ntf::negbin
