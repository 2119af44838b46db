#include "core/counts/likelihood.h"

#include <cmath>

#include "core/counts/special.h"

namespace ntf::negbin {
namespace {

bool together(const Membership& one, const Membership& other, const int slice) {
  return covers(one.runs, slice) && covers(other.runs, slice);
}

// For a pair with a `single` link, only the slice of that link matters.
bool can_meet(const Membership& one, const Membership& other, const bool single, const int slice) {
  if (single) return together(one, other, slice);
  bool ever = false;
  each_joint_run(one.runs, other.runs, [&](const Run& /*run*/) { ever = true; });
  return ever;
}

}  // namespace

Likelihood::Likelihood(Model& model)
    : model_(model), single_pairs_(model.activity.size()), episodes_(model.activity.size()) {}

void Likelihood::gather(const Vertices& region, const std::vector<char>& inside) {
  const Network& network = model_.record->network;
  const bool whole = region.size() == inside.size();
  pairs_ = 0;
  singles_.clear();
  recurring_.clear();
  shared_by_singles_.clear();
  shared_by_recurring_.clear();
  background_only_.assign(network.slices(), 0);
  for (const int v : region) single_pairs_[v] = 0;
  std::vector<Membership*> own(model_.communities.size(), nullptr);
  for (const int v : region) {
    for (Membership& each : model_.memberships[v]) own[each.community] = &each;
    for (const Network::Edge& edge : whole ? network.later_edges(v) : network.edges(v)) {
      if (edge.vertex > v || inside[edge.vertex] == 0) list(v, edge, own);
    }
    for (const Membership& each : model_.memberships[v]) own[each.community] = nullptr;
  }
}

// A pair with a count of 1 is one episode under any model, and the links of a pair that shares no
// community are the background's. Neither needs working out again.
void Likelihood::list(const int v, const Network::Edge& edge, const std::vector<Membership*>& own) {
  const Network& network = model_.record->network;
  const bool single = network.total[edge.pair] == 1;
  std::vector<Shared>& shared = single ? shared_by_singles_ : shared_by_recurring_;
  const int k = network.slice[network.first_link(edge.pair)];
  int count = 0;
  for (Membership& each : model_.memberships[edge.vertex]) {
    if (own[each.community] == nullptr) continue;
    if (model_.timed() && !can_meet(*own[each.community], each, single, k)) continue;
    shared.push_back({own[each.community], &each});
    ++count;
  }
  ++pairs_;
  if (single) {
    ++single_pairs_[v];
    ++single_pairs_[edge.vertex];
    if (count > 0) {
      singles_.push_back({k, count});
    } else {
      ++background_only_[k];
    }
  } else {
    recurring_.push_back({v, edge, count});
  }
  if (count == 0 && !single) model_.record->add_links(edge.pair, background_only_);
}

double Likelihood::evaluate(const Vertices& region, const std::vector<int>& shared) {
  const std::size_t slices = background_only_.size();
  tallies_.resize(std::max(tallies_.size(), model_.communities.size()));
  parts_.resize(shared.size());
  for (const int r : shared) {
    const Community& community = model_.communities[r];
    Tally& tally = tallies_[r];
    tally.counts.assign(slices, 0);
    tally.above = tally.below = 0;
    tally.intensity.assign(slices, community.rate);
    for (std::size_t k = 0; k < community.ratio.size(); ++k)
      tally.intensity[k] *= community.ratio[k];
    for (std::size_t k = 0; k < community.dilution.size(); ++k)
      tally.intensity[k] *= community.dilution[k];
  }
  double nats = 0;
  Tally& background = tallies_[kBackground];
  background.counts = background_only_;
  for (std::size_t k = 0; k < slices; ++k) {
    if (background_only_[k] > 0) nats += background_only_[k] * std::log(background.intensity[k]);
  }
  for (const int v : region) {
    episodes_[v] = single_pairs_[v];
    for (Membership& each : model_.memberships[v]) each.episodes = 0;
    if (single_pairs_[v] > 0) nats += single_pairs_[v] * std::log(model_.activity[v]);
  }
  return nats + evaluate_singles() + evaluate_recurring();
}

double Likelihood::evaluate_singles() {
  LogSum nats;
  Tally& background = tallies_[kBackground];
  const Shared* shared = shared_by_singles_.data();
  for (const auto [k, count] : singles_) {
    double sum = background.intensity[k];
    for (int i = 0; i < count; ++i) {
      const auto [one, other] = shared[i];
      parts_[i].rate = tallies_[one->community].intensity[k] * one->affinity * other->affinity;
      sum += parts_[i].rate;
    }
    nats.multiply(sum);
    const double inverse = 1 / sum;
    background.counts[k] += background.intensity[k] * inverse;
    for (int i = 0; i < count; ++i) {
      const auto [one, other] = *shared++;
      const double share = parts_[i].rate * inverse;
      tallies_[one->community].counts[k] += share;
      one->episodes += share;
      other->episodes += share;
    }
  }
  return nats.value();
}

double Likelihood::evaluate_recurring() {
  const Record& record = *model_.record;
  const double background_rate = model_.communities[kBackground].rate;
  const double log_background_rate = std::log(background_rate);
  LogSum nats;
  curvature_ = 0;
  const Shared* shared = shared_by_recurring_.data();
  for (const auto& [v, edge, count] : recurring_) {
    const double background = background_rate * model_.overlap(kBackground, v, edge);
    double rate = background;
    for (int i = 0; i < count; ++i) {
      const int r = shared[i].one->community;
      const double affinities = shared[i].one->affinity * shared[i].other->affinity;
      parts_[i] = {tallies_[r].intensity.data(), tallies_[r].counts.data(), affinities,
                   affinities * model_.communities[r].rate * model_.overlap(r, v, edge), 0};
      rate += parts_[i].rate;
    }
    const double total = record.network.total[edge.pair];
    const Rising rising(model_.activity[v] * model_.activity[edge.vertex] * rate, total);
    const double weighted = record.weight_of(edge.pair) * total;
    nats.multiply(rising.product);
    nats.add(rising.rest);
    if (count > 0) {
      nats.add(model_.timed() ? share_timed_links(edge.pair, shared, count, rate)
                              : share_links(edge.pair, count, rate));
    } else {
      nats.add(-weighted * (rate == background_rate ? log_background_rate : std::log(rate)));
    }
    episodes_[v] += rising.slope;
    episodes_[edge.vertex] += rising.slope;
    curvature_ += rising.curvature;

    const double excess = (rising.slope - weighted) / rate;
    double Tally::*const side = excess > 0 ? &Tally::above : &Tally::below;
    tallies_[kBackground].*side += std::abs(excess) * background;
    for (int i = 0; i < count; ++i) {
      const auto [one, other] = *shared++;
      tallies_[one->community].*side += std::abs(excess) * parts_[i].rate;
      const double episodes = parts_[i].episodes + excess * parts_[i].rate;
      one->episodes += episodes;
      other->episodes += episodes;
    }
  }
  return nats.value();
}

double Likelihood::share_links(const int pair, const int count, const double rate) {
  const double scale = 1 / rate;
  const Network& network = model_.record->network;
  const double weight = model_.record->weight_of(pair);
  const double* const background = tallies_[kBackground].intensity.data();
  double* const background_counts = tallies_[kBackground].counts.data();
  Part first = parts_[0];  // Most pairs share one community, and a copy stays in registers.
  LogSum nats;
  for (int link = network.first_link(pair); link < network.end_link(pair); ++link) {
    const int k = network.slice[link];
    const double leading = first.affinities * first.intensity[k];
    double sum = background[k] + leading;
    for (int i = 1; i < count; ++i) sum += parts_[i].affinities * parts_[i].intensity[k];
    const double x = network.count_at(link);
    nats.multiply(sum * scale, x);
    const double share = weight * x / sum;
    background_counts[k] += background[k] * share;
    first.counts[k] += leading * share;
    first.episodes += leading * share;
    for (int i = 1; i < count; ++i) {
      const double own = parts_[i].affinities * parts_[i].intensity[k] * share;
      parts_[i].counts[k] += own;
      parts_[i].episodes += own;
    }
  }
  parts_[0].episodes = first.episodes;
  return weight * nats.value();
}

double Likelihood::share_timed_links(const int pair, const Shared* const shared, const int count,
                                     const double rate) {
  const Network& network = model_.record->network;
  const double weight = model_.record->weight_of(pair);
  Tally& background = tallies_[kBackground];
  LogSum nats;
  for (int link = network.first_link(pair); link < network.end_link(pair); ++link) {
    const int k = network.slice[link];
    double sum = background.intensity[k];
    for (int i = 0; i < count; ++i) {
      Part& part = parts_[i];
      const bool both = together(*shared[i].one, *shared[i].other, k);
      part.now = both ? part.affinities * part.intensity[k] : 0;
      sum += part.now;
    }
    const double x = network.count_at(link);
    nats.multiply(sum / rate, x);
    const double share = weight * x / sum;
    background.counts[k] += background.intensity[k] * share;
    for (int i = 0; i < count; ++i) {
      parts_[i].counts[k] += parts_[i].now * share;
      parts_[i].episodes += parts_[i].now * share;
    }
  }
  return weight * nats.value();
}

}  // namespace ntf::negbin
