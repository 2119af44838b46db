#include "core/counts/trial.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/counts/special.h"

namespace ntf::negbin {

namespace {

double loadings_length(const Model& model, const Vertices& vertices) {
  double misfit = 0;
  LogSum affinities;
  LogSum precision;
  LogSum activities;
  for (const int v : vertices) {
    const double relative = model.activity[v] * model.prior_reach(v);
    if (relative > 0) {
      activities.multiply(relative);
      activities.add(1 - relative);
    }
    const double information = affinity_information(model.record->volume[v]) / model.evenness;
    for (const Membership& each : model.memberships[v]) {
      misfit += each.affinity - 1;
      affinities.multiply(each.affinity);
      precision.multiply(1 + information);
    }
  }
  return model.evenness * (misfit - affinities.value()) + precision.value() / 2 -
         activities.value();
}

}  // namespace

Trial::Trial(Model& model, Team& team)
    : model_(model),
      team_(team),
      likelihood_(model),
      inside_(model.activity.size(), 0),
      old_covers_(model.covers) {}

void Trial::open_whole() {
  region_.resize(inside_.size());
  std::iota(region_.begin(), region_.end(), 0);
  std::fill(inside_.begin(), inside_.end(), 1);
  begin();
  before_ = model_.description_length;
}

void Trial::open(const Vertices& region) {
  const Network& network = model_.record->network;
  std::size_t edges = 0;
  for (const int member : region) {
    for (const int v : {member, network.mate[member]}) {
      if (v == kNone || contains(v)) continue;
      inside_[v] = 1;
      region_.push_back(v);
      edges += network.degree(v);
    }
  }
  if (edges > network.tensor.pairs()) {
    open_whole();
    return;
  }
  std::sort(region_.begin(), region_.end());
  begin();
  before_ += region_length() - likelihood_.evaluate(region_, inside_, shared(), team_);
  for (Touched& each : touched_) {
    if (each.enclosed) continue;
    const std::vector<double>& counts = likelihood_.tally(each.number).counts;
    for (std::size_t k = 0; k < counts.size(); ++k) each.outside_counts[k] -= counts[k];
  }
  for (const int v : region_) {
    const auto take_out = [&](int r) {
      Touched& each = touched_[place_[r]];
      if (each.enclosed) return;
      const double loading = model_.loading(v, r);
      each.outside.add(*model_.record, model_.attendance(v, r), -loading,
                       -loading * model_.mate_loading(v, r));
    };
    take_out(kBackground);
    for (const Membership& each : model_.memberships[v]) take_out(each.community);
  }
}

void Trial::begin() {
  before_ = 0;
  weighed_ = false;
  likelihood_.open(region_, inside_);
  old_covers_ = model_.covers;
  old_communities_ = model_.communities.size();
  old_recurrence_ = model_.recurrence;
  old_evenness_ = model_.evenness;
  old_activity_.resize(region_.size());
  old_memberships_.resize(std::max(old_memberships_.size(), region_.size()));
  touch(kBackground);
  for (std::size_t i = 0; i < region_.size(); ++i) {
    old_activity_[i] = model_.activity[region_[i]];
    old_memberships_[i] = model_.memberships[region_[i]];
    for (const Membership& each : old_memberships_[i]) touch(each.community);
  }
}

void Trial::touch(const int r) {
  if (place_.size() < model_.communities.size()) place_.resize(model_.communities.size(), kNone);
  if (place_[r] != kNone) return;
  place_[r] = static_cast<int>(touched_.size());
  const Community& community = model_.communities[r];
  const bool enclosed = whole() || (r != kBackground &&
                                    std::all_of(community.members.begin(), community.members.end(),
                                                [&](int v) { return contains(v); }));
  if (enclosed) {
    touched_.push_back({r, community, true, Exposure(*model_.record, model_.timed()), {}});
  } else {
    touched_.push_back({r, community, false, community.exposure, community.counts});
  }
  if (!whole()) before_ += own_terms(community);
}

// Every pair, linked or not, takes its shape times the recurrence from the log-likelihood.
double Trial::own_terms(const Community& community) const {
  return community.length + model_.recurrence * community.rate * community.exposure.total();
}

double Trial::region_length() const {
  return model_.members_length() + loadings_length(model_, region_);
}

std::vector<int> Trial::shared() const {
  std::vector<int> numbers;
  for (const Touched& each : touched_) {
    const int r = each.number;
    if (r == kBackground || !model_.communities[r].members.empty()) numbers.push_back(r);
  }
  return numbers;
}

std::vector<int> Trial::free_communities() const {
  std::vector<int> numbers = shared();
  numbers.erase(std::remove_if(numbers.begin(), numbers.end(),
                               [&](int r) { return !touched_[place_[r]].enclosed; }),
                numbers.end());
  return numbers;
}

int Trial::add(const Vertices& members, const double rate) {
  const int r = static_cast<int>(model_.communities.size());
  model_.communities.emplace_back().rate = rate;
  touch(r);
  model_.covers[0].open_community();
  for (const int v : members) set_member(v, r, 1);
  weighed_ = false;
  return r;
}

void Trial::remove(const int r) {
  Community& community = model_.communities[r];
  while (!community.members.empty()) set_member(community.members.back(), r, 0);
  model_.covers[community.layer].close_community();
  community = Community();
}

void Trial::make_secondary(const int r) {
  for (const int v : model_.communities[r].members) {
    const std::size_t first = model_.memberships_in(v, 0);
    const std::size_t second = model_.memberships_in(v, 1);
    model_.covers[0].move(first, first - 1);
    model_.covers[1].move(second, second + 1);
  }
  model_.covers[0].close_community();
  model_.covers[1].open_community();
  model_.communities[r].layer = 1;
}

void Trial::set_member(const int v, const int r, const double affinity) {
  const bool member = affinity > 0;
  std::vector<Membership>& list = model_.memberships[v];
  Community& community = model_.communities[r];
  const auto place = std::lower_bound(community.members.begin(), community.members.end(), v);
  const std::size_t held = model_.memberships_in(v, community.layer);
  model_.covers[community.layer].move(held, member ? held + 1 : held - 1);
  if (member) {
    list.push_back({r, affinity});
    community.members.insert(place, v);
  } else {
    list.erase(std::find_if(list.begin(), list.end(),
                            [&](const Membership& each) { return each.community == r; }));
    community.members.erase(place);
  }
  ++community.turnover;
  likelihood_.reseat(v);
}

// In a directed network the product with the mate stands under both vertices.
void Trial::expose(const int v, const int r, const double sign) {
  const double loading = sign * model_.loading(v, r);
  const double copies = model_.record->network.tensor.directed ? 2 : 1;
  Community& community = model_.communities[r];
  community.exposure.add(*model_.record, model_.attendance(v, r), loading,
                         copies * loading * model_.mate_loading(v, r));
  community.refresh(*model_.record);
}

void Trial::join(const int v, const int r, const double affinity) {
  touch(r);
  set_member(v, r, affinity);
  expose(v, r, 1);
}

void Trial::leave(const int v, const int r) {
  expose(v, r, -1);
  set_member(v, r, 0);
}

void Trial::set_activity(const int v, const double activity) {
  const auto expose_all = [&](double sign) {
    expose(v, kBackground, sign);
    for (const Membership& each : model_.memberships[v]) expose(v, each.community, sign);
  };
  expose_all(-1);
  model_.activity[v] = activity;
  expose_all(1);
}

void Trial::weigh() {
  const Record& record = *model_.record;
  const std::vector<int> numbers = shared();
  for (const int r : numbers) model_.communities[r].exposure = touched_[place_[r]].outside;
  const auto put_in = [&](const int v, const int r, const double loading, Exposure& exposure) {
    const double mate = record.network.mate[v] == v ? loading : model_.mate_loading(v, r);
    exposure.add(record, model_.attendance(v, r), loading, loading * mate);
  };
  std::vector<Exposure> background(parts());
  share(region_.size(), [&](const std::size_t part, const Range& range) {
    Exposure sum(record, model_.timed());
    for (std::size_t i = range.begin; i < range.end; ++i) {
      put_in(region_[i], kBackground, model_.activity[region_[i]], sum);
    }
    background[part] = std::move(sum);
  });
  for (const Exposure& sum : background) model_.communities[kBackground].exposure.add(sum);
  share(numbers.size(), [&](std::size_t /*part*/, const Range& range) {
    for (std::size_t i = range.begin; i < range.end; ++i) {
      const int r = numbers[i];
      Community& community = model_.communities[r];
      for (const int v : community.members) {
        if (contains(v)) put_in(v, r, model_.loading(v, r), community.exposure);
      }
      community.refresh(record);
    }
  });
  weighed_ = true;
}

double Trial::evaluate() {
  const Record& record = *model_.record;
  if (!weighed_) weigh();
  const std::vector<int> numbers = shared();
  after_ = region_length() - likelihood_.evaluate(region_, inside_, numbers, team_);
  for (const int r : numbers) {
    Community& community = model_.communities[r];
    const std::vector<double>& outside = touched_[place_[r]].outside_counts;
    community.counts = likelihood_.tally(r).counts;
    for (std::size_t k = 0; k < outside.size(); ++k) community.counts[k] += outside[k];
    community.episodes = std::accumulate(community.counts.begin(), community.counts.end(), 0.0);
    const std::size_t listed = model_.timed() ? community.listed : community.members.size();
    community.length = r == kBackground ? 0 : community_length(listed, community.episodes);
    if (community.level != kCommonProfile) {
      community.length += profile_length(community.counts, community.exposure.shares(record),
                                         community.ratio, community.level);
    }
    after_ += own_terms(community);
  }
  if (whole()) {
    after_ += record.network.log_factorials - record.common_log_likelihood -
              record.network.grand_total * std::log(-std::expm1(-model_.recurrence));
  }
  return before_ - after_;
}

void Trial::keep() {
  model_.description_length = whole() ? after_ : model_.description_length + after_ - before_;
  close();
}

void Trial::undo() {
  for (Touched& each : touched_) model_.communities[each.number] = std::move(each.before);
  for (std::size_t i = 0; i < region_.size(); ++i) {
    model_.activity[region_[i]] = old_activity_[i];
    model_.memberships[region_[i]].swap(old_memberships_[i]);
  }
  model_.communities.resize(old_communities_);
  model_.covers = old_covers_;
  model_.recurrence = old_recurrence_;
  model_.evenness = old_evenness_;
  close();
}

void Trial::close() {
  for (const Touched& each : touched_) place_[each.number] = kNone;
  for (const int v : region_) inside_[v] = 0;
  touched_.clear();
  region_.clear();
}

double model_length(const Model& model) {
  Vertices all(model.activity.size());
  std::iota(all.begin(), all.end(), 0);
  double nats = model.members_length() + loadings_length(model, all);
  for (const Community& community : model.communities) nats += community.length;
  return nats;
}

}  // namespace ntf::negbin
