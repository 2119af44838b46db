#include "core/search/descent.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/counts/estimate.h"
#include "core/search/reassign.h"

namespace ntf::negbin {
namespace {

// A trial is given up when this many steps like its last would not bring it to a gain.
constexpr double kPatience = 4;
constexpr double kSlightShare = 0.01;
// Newton's full step in the recurrence can overshoot. What is left of it halves after each that
// does.
constexpr double kTrust = 0.9;
// Times the usual one.
constexpr double kHighActivity = 1.5;
constexpr int kMostSweeps = 30;
// Every vertex is asked in the first sweep of a round, and in the others only the undecided.
constexpr int kSweepsPerRound = 3;

// The share of the background's links that a change takes or gives: in the slices where it does so,
// if the background has a profile to follow it.
double background_share(const Model& model, const Change& change) {
  const Community& background = model.communities[kBackground];
  double moved = 0;
  double weighted = 0;
  for (std::size_t k = 0; k < background.counts.size(); ++k) {
    double links = 0;
    for (const int r : change.removed) links += model.communities[r].counts[k];
    for (const Proposal& each : change.added) links -= each.counts[k];
    moved += links;
    weighted += links * links / (background.counts[k] + 1);
  }
  const bool taken_in_time = change.removed.empty() && !background.ratio.empty();
  return taken_in_time ? weighted / -moved : std::abs(moved) / background.episodes;
}

}  // namespace

// A tenth of a nat is a likelihood ratio of 1.1. Sums over many pairs are given more room.
double Descent::tolerance() const {
  return 0.1 + 1e-5 * static_cast<double>(trial_.likelihood().pairs());
}

// What is left after a large gain is picked up by the next refit.
bool Descent::is_slight(const double step, const double gain) const {
  return !(step > tolerance() + kSlightShare * std::min(std::max(gain, 0.0), 1e3 * tolerance()));
}

// EM, until it converges or cannot reach a gain of `bar`.
double Descent::converge(const double bar) {
  const double enough = model_.description_length - goal;
  double gain = trial_.evaluate();
  converged_ = true;
  double trust = kTrust;
  if (gain > enough) return gain;
  for (std::size_t iteration = 0; iteration < max_iterations; ++iteration) {
    team_.stop().check();
    ++iterations_;
    ++watch_.iterations;
    maximise(trial_, (iteration & (iteration + 1)) == 0, trust);
    const double last = std::exchange(gain, trial_.evaluate());
    if (gain < last) trust /= 2;
    const double step = std::abs(gain - last);
    if (is_slight(step, gain) || gain + kPatience * step < bar || gain > enough) return gain;
  }
  converged_ = false;
  return gain;
}

// EM and moves of vertices in turn.
double Descent::improve(const double bar, const bool overlap, const double hope) {
  const double enough = model_.description_length - goal;
  double gain = converge(bar);
  if (gain + hope < bar) return gain;
  Vertices due;
  for (int sweep = 0; sweep < kMostSweeps && !(gain > enough); ++sweep) {
    if (sweep % kSweepsPerRound == 0) due = trial_.region();
    if (reassign(trial_, adviser_, due, overlap, team_) == 0) break;
    const double last = std::exchange(gain, converge(bar));
    if (is_slight(gain - last, gain) || gain + kPatience * (gain - last) < bar) break;
  }
  return gain;
}

void Descent::keep() {
  fitted_ = trial_.whole();
  trial_.keep();
  watch_.rank = model_.rank();
  if (watch_.kept) watch_.kept(model_);
}

void Descent::keep_if(const bool better) {
  if (better) {
    keep();
  } else {
    trial_.undo();
  }
}

// A change must not be credited with what refitting alone would gain.
void Descent::open(const Change& change) {
  Vertices region;
  const auto include = [&](const Vertices& more) {
    region.insert(region.end(), more.begin(), more.end());
  };
  for (const int r : change.removed) include(model_.communities[r].members);
  for (const Proposal& each : change.added) include(each.members);
  if (!change.long_shot && !change.added.empty() &&
      background_share(model_, change) > kLargeShare) {
    trial_.open_whole();
  } else {
    trial_.open(region);
  }
  if (fitted_ || !trial_.whole()) return;
  keep_if(converge(kNoBar) > 0);
  fitted_ = true;
  trial_.open_whole();
}

// A community starts with the share of the whole shape that it has of the weighted links.
void Descent::start_rate(Community& community, const double links) const {
  const Record& record = *model_.record;
  const double shape = record.network.grand_total / std::expm1(model_.recurrence);
  const double exposure = community.exposure.total();
  if (exposure > 0) community.rate = shape * (links + 0.5) / record.weighted_links / exposure;
}

void Descent::apply(const Change& change) {
  for (const int r : change.removed) trial_.remove(r);
  int r = static_cast<int>(model_.communities.size());
  for (const Proposal& each : change.added)
    trial_.add(each.members, model_.communities[kBackground].rate);
  trial_.weigh();
  for (const Proposal& each : change.added) {
    Community& community = model_.communities[r++];
    fit_profile(*model_.record, each.counts, each.own_profile, community);
    community.refresh(*model_.record);
    start_rate(community, std::accumulate(each.counts.begin(), each.counts.end(), 0.0));
  }
}

bool Descent::attempt(const Change& change, const bool overlap) {
  // Moving vertices is not expected to gain more than it takes to name them.
  std::size_t removed = 0;
  std::size_t added = 0;
  for (const int r : change.removed) removed += model_.communities[r].members.size();
  for (const Proposal& each : change.added) added += each.members.size();
  const double hope = static_cast<double>(std::max(removed, added)) *
                      std::log1p(static_cast<double>(model_.rank() + change.added.size()));
  open(change);
  apply(change);
  const bool better = improve(0, overlap, hope) > tolerance();
  keep_if(better);
  return better;
}

double Descent::appraise(const Change& change) {
  open(change);
  apply(change);
  const double gain = converge(kNoBar);
  trial_.undo();
  return gain;
}

// EM would be slow to let go of the high activities, so every parameter starts from its first
// guess.
bool Descent::release(const Proposal& proposal) {
  const Record& record = *model_.record;
  Community& background = model_.communities[kBackground];
  trial_.open_whole();
  model_.activity = record.usual_activity;
  for (std::vector<Membership>& own : model_.memberships) {
    for (Membership& each : own) each.affinity = 1;
  }
  background.level = kCommonProfile;
  background.ratio.clear();
  const std::vector<int> others = model_.living();
  apply({{}, {proposal}});
  const double taken = std::accumulate(proposal.counts.begin(), proposal.counts.end(), 0.0);
  start_rate(model_.communities[kBackground],
             std::max(model_.communities[kBackground].episodes - taken, 0.0));
  for (const int r : others) start_rate(model_.communities[r], model_.communities[r].episodes);
  const bool better = improve(0, true, 0) > tolerance();
  keep_if(better);
  return better;
}

void Descent::impose(const Change& change) {
  trial_.open_whole();
  apply(change);
  keep_if(std::isfinite(converge(kNoBar)));
}

double Descent::refit(const double bar) {
  trial_.open_whole();
  const double gain = converge(bar) - tolerance();
  keep();
  return gain;
}

// The numbers of the communities that go stay out of use.
void Descent::reset(const Model& baseline) {
  const std::size_t numbers = model_.communities.size();
  model_ = baseline;
  model_.communities.resize(numbers);
  fitted_ = converged_ = true;
  if (watch_.kept) watch_.kept(model_);
}

// The communities that are the dominant one of most of their members come first, and the rest
// second.
bool Descent::layer() {
  std::vector<std::size_t> dominated(model_.communities.size(), 0);
  for (int v = 0; v < static_cast<int>(model_.memberships.size()); ++v) {
    const std::vector<Membership>& own = model_.memberships[v];
    const auto lighter = [&](const Membership& a, const Membership& b) {
      return a.affinity * model_.reach(v, a) < b.affinity * model_.reach(v, b);
    };
    if (!own.empty()) ++dominated[std::max_element(own.begin(), own.end(), lighter)->community];
  }
  std::vector<int> secondary = model_.living();
  const auto primary = [&](int r) {
    return 2 * dominated[r] > model_.communities[r].members.size();
  };
  secondary.erase(std::remove_if(secondary.begin(), secondary.end(), primary), secondary.end());
  if (secondary.empty()) return false;
  trial_.open_whole();
  for (const int r : secondary) trial_.make_secondary(r);
  const bool better = trial_.evaluate() > 0;
  keep_if(better);
  return better;
}

// The background can stand in for several memberships at once, by a high activity, and then no one
// of them pays alone.
bool Descent::widen() {
  const Record& record = *model_.record;
  std::vector<double> links(model_.communities.size(), 0);
  std::vector<std::pair<int, int>> joins;
  double volume = 0;
  for (int v = 0; v < record.network.vertices(); ++v) {
    if (model_.activity[v] * model_.prior_reach(v) < kHighActivity) continue;
    team_.stop().check();
    std::vector<int> met;
    for (const Network::Edge& edge : record.network.edges(v)) {
      for (const Membership& each : model_.memberships[edge.vertex]) {
        if (links[each.community] == 0) met.push_back(each.community);
        links[each.community] += record.weighted(edge);
      }
    }
    const std::size_t before = joins.size();
    std::sort(met.begin(), met.end());
    for (const int r : met) {
      const Community& community = model_.communities[r];
      const double own = std::exchange(links[r], 0) * static_cast<double>(community.members.size());
      // That is half of the mean over the members, whose links count at both ends.
      if (own <= community.episodes || model_.is_member(v, r)) continue;
      joins.emplace_back(v, r);
    }
    const std::size_t more = joins.size() - before;
    if (more > 0 && more + model_.memberships[v].size() > 1) volume += record.volume[v];
  }
  // They must have enough links to be at half of the ends of the background's.
  if (volume <= model_.communities[kBackground].episodes) return false;
  trial_.open_whole();
  for (const auto& [v, r] : joins) trial_.join(v, r, 1);
  const bool better = improve(0, true, 0) > tolerance();
  keep_if(better);
  return better;
}

void Descent::polish(const bool overlap) {
  trial_.open_whole();
  keep_if(improve(kNoBar, overlap, 0) > 0);
  fitted_ = true;
}

}  // namespace ntf::negbin
