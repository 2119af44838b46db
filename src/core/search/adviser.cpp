#include "core/search/adviser.h"

#include <algorithm>
#include <cmath>

namespace ntf::negbin {
namespace {

// Joining is weighed only with this share of the links to the members that a member would have.
constexpr double kFewestLinks = 0.25;
// The communities that hold no partner of a vertex differ little to it, so this many stand for all.
constexpr std::size_t kMostStrangers = 64;

}  // namespace

Adviser::Adviser(const Model& model, const Seats& seats)
    : model_(model), seats_(seats), record_(*model.record), ones_(record_.network.slices(), 1) {}

const double* Adviser::ratio_of(const Community& community) const {
  return (community.ratio.empty() ? ones_ : community.ratio).data();
}

void Adviser::weigh_options(const int v) {
  const Community& background = model_.communities[kBackground];
  background_ = {kBackground, ratio_of(background), background.rate};
  episodes_ = 1;  // Of the activity's prior.
  const Network::Edges edges = record_.network.edges(v);
  for (const Network::Edge& edge : edges) {
    record_.network.prefetch(edges, edge, record_.weight->data());
    list_terms(edge.vertex);
    if (edge.single()) {
      weigh_single(edge);
    } else {
      weigh_recurring(v, edge);
    }
  }
}

void Adviser::close_options() {
  for (const int r : seen_) options_[r] = Option();
  seen_.clear();
}

// Says whether any move could gain. Leaving alone cannot, once a community is responsible for more
// episodes than it takes to name the vertex twice.
bool Adviser::open_options(const int v) {
  const Network& network = record_.network;
  const double enough = 2 * std::log(static_cast<double>(network.vertices()));
  bool open = false;
  double expected = background(v);
  for (const Membership& each : model_.memberships[v]) {
    seen_.push_back(each.community);
    options_[each.community] = {1, -each.affinity, {}};
    expected += model_.activity[v] * each.affinity * model_.reach(v, each.community);
    open = open || each.episodes < enough;
  }
  const std::size_t held = seen_.size();
  double all = 0;
  for (const Network::Edge& edge : network.edges(v)) {
    const double links = record_.weighted(edge);
    all += links;
    seats_.each(edge.vertex, [&](int /*seat*/, const Seats::Seat& each) {
      if (options_[each.community].links == 0) seen_.push_back(each.community);
      options_[each.community].links += links;
    });
  }
  for (std::size_t i = held; i < seen_.size(); ++i) {
    Option& option = options_[seen_[i]];
    const double more = model_.activity[v] * model_.reach(v, seen_[i]);
    if (option.links < kFewestLinks * all * more / (more + expected)) continue;
    option.change = 1;
    open = true;
  }
  return open;
}

void Adviser::list_terms(const int partner) {
  terms_.clear();
  held_.clear();
  seats_.each(partner, [&](int /*seat*/, const Seats::Seat& each) {
    const double change = options_[each.community].change;
    if (change == 0) return;
    const Community& community = model_.communities[each.community];
    terms_.push_back(
        {each.community, ratio_of(community), change * each.affinity * community.rate});
    if (change < 0) held_.push_back(terms_.back());
  });
}

// The terms that leaving would take away are those that the pair has now.
inline double Adviser::intensity(const int slice) const {
  double sum = background_.at(slice);
  for (const Term& term : held_) sum -= term.at(slice);
  return sum;
}

// Here and below, the background stays whatever the rounding.
void Adviser::weigh_single(const Network::Edge& edge) {
  ++episodes_;
  if (terms_.empty()) return;
  const int k = edge.slice();
  const double sum = intensity(k);
  for (const Term& term : terms_) {
    const double change = std::max(sum + term.at(k), background_.at(k)) / sum;
    Option& option = options_[term.community];
    option.nats.multiply(change);
    option.own_episodes += 1 - 1 / change;
  }
}

void Adviser::weigh_recurring(const int v, const Network::Edge& edge) {
  const Network& network = record_.network;
  const auto part = [&](const Term& term) {
    return term.rate * model_.overlap(term.community, v, edge);
  };
  const double least = part(background_);
  double rate = least;
  bool own_times = background_.ratio != ones_.data();
  for (const Term& term : terms_) {
    if (term.rate < 0) rate -= part(term);
    own_times = own_times || term.ratio != ones_.data();
  }
  const double shape = model_.activity[v] * model_.activity[edge.vertex] * rate;
  const Rising now(shape, network.total(edge.pair));
  episodes_ += now.slope;
  if (terms_.empty()) return;
  links_.clear();
  if (own_times) {
    network.each_link(edge, [&](const int k, const double count) {
      const double inverse = 1 / intensity(k);
      links_.push_back({k, count, inverse, background_.at(k) * inverse});
    });
  }
  for (const Term& term : terms_) {
    const double change = std::max(rate + part(term), least) / rate;
    const Rising then(shape * change, network.total(edge.pair));
    Option& option = options_[term.community];
    option.nats.multiply(then.product / now.product);
    option.nats.add(then.rest - now.rest);
    option.episodes += then.slope - now.slope;
    option.own_episodes += then.slope * (1 - 1 / change);
    if (own_times) weigh_times(edge.pair, term, change);
  }
}

void Adviser::weigh_times(const int pair, const Term& term, const double change) {
  const double scale = 1 / change;
  LogSum nats;
  for (const Link& link : links_) {
    nats.multiply(scale * std::max(1 + term.at(link.slice) * link.inverse, link.least), link.count);
  }
  options_[term.community].nats.add(record_.weight_of(pair) * nats.value());
}

double Adviser::background(const int v) const {
  return model_.activity[v] * (model_.reach(v, kBackground) + model_.prior_reach(v));
}

// Lists the effects, and returns the episodes that the model expects of the vertex now.
double Adviser::list_effects(const int v, const std::size_t fewest) {
  const double activity = model_.activity[v];
  double expected = background(v);
  leaving_.assign(1, {kNone, 0, 0, 0, 0});
  joining_.assign(1, {kNone, 0, 0, 0, 0});
  const double joining = affinity_length(1, model_.evenness, record_.volume[v]);
  for (const int r : seen_) {
    const Option& each = options_[r];
    if (each.change == 0) continue;
    const std::size_t members = model_.communities[r].members.size();
    const auto size = static_cast<double>(members);
    Effect effect{r, each.nats.value(), each.episodes, each.change * activity * model_.reach(v, r),
                  each.own_episodes};
    effect.layer = model_.communities[r].layer;
    const std::size_t held = model_.memberships_in(v, effect.layer);
    if (each.change > 0 || members > fewest) {
      effect.code = model_.covers[effect.layer].change(held, each.change > 0 ? held + 1 : held - 1);
    }
    if (each.change > 0) {
      effect.nats += std::log(size + 1) - joining;
      joining_.push_back(effect);
      continue;
    }
    expected -= effect.expected;
    effect.nats +=
        affinity_length(-each.change, model_.evenness, record_.volume[v]) - std::log(size);
    if (members > fewest) leaving_.push_back(effect);
  }
  return expected;
}

// A vertex leaves a community only if that keeps the `fewest` members.
template <typename Visit>
void Adviser::each_move(const int v, const std::size_t fewest, const bool overlap,
                        const Visit& visit) {
  const double expected = list_effects(v, fewest);
  const double least = background(v);
  const double evenness = model_.evenness;
  const std::size_t count = model_.memberships[v].size();
  const double staying = episodes_ * std::log(episodes_ / expected) - episodes_;
  for (const Effect& out : leaving_) {
    for (const Effect& in : joining_) {
      const bool leaves = out.community != kNone;
      const bool joins = in.community != kNone;
      if (!leaves && (!joins || (count > 0 && !overlap))) continue;
      const double episodes = std::max(1.0, episodes_ + out.episodes + in.episodes);
      const double ratio = episodes / (std::max(expected + out.expected, least) + in.expected);
      const double own = evenness + in.own_episodes;
      const double affinity = own / (evenness + ratio * in.expected);
      const double code = out.layer == in.layer ? 0 : out.code + in.code;
      const double gain = out.nats + in.nats + episodes * std::log(ratio) - episodes - staying +
                          own * (std::log(affinity) - 1 + 1 / affinity) - code;
      if (!std::isfinite(gain)) continue;
      visit(Move{out.community, in.community, gain, model_.activity[v] * ratio, affinity});
    }
  }
}

Move Adviser::best_move(const int v, const bool overlap) {
  options_.resize(model_.communities.size());
  Move best;
  if (open_options(v)) {
    weigh_options(v);
    each_move(v, kFewestMembers, overlap, [&](const Move& move) {
      if (move.gain > best.gain) best = move;
    });
  }
  close_options();
  return best;
}

std::vector<Move> Adviser::moves(const int v) {
  options_.resize(model_.communities.size());
  const auto open = [&](const int r, const double change) {
    if (options_[r].change != 0) return false;
    options_[r].change = change;
    seen_.push_back(r);
    return true;
  };
  for (const Membership& each : model_.memberships[v]) open(each.community, -each.affinity);
  for (const Network::Edge& edge : record_.network.edges(v)) {
    seats_.each(edge.vertex,
                [&](int /*seat*/, const Seats::Seat& each) { open(each.community, 1); });
  }
  if (living_.empty()) living_ = model_.living();
  const std::size_t every = (living_.size() + kMostStrangers - 1) / kMostStrangers;
  for (std::size_t i = every > 1 ? v % every : 0; i < living_.size(); i += every) {
    if (open(living_[i], 1)) options_[living_[i]].nats.add(std::log(every));
  }
  std::sort(seen_.begin(), seen_.end());
  weigh_options(v);
  std::vector<Move> all;
  each_move(v, 1, true, [&](const Move& move) { all.push_back(move); });
  close_options();
  return all;
}

}  // namespace ntf::negbin
