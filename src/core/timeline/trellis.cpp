#include "core/timeline/trellis.h"

#include <algorithm>
#include <cmath>

namespace ntf::negbin {
namespace {

// Beside its own communities, a node is tried in this many: those that gain most in any stretch.
constexpr std::size_t kNewCandidates = 3;
// A silence is cut into at most this many steps. Only the prior dates a move within one.
constexpr int kSilentSteps = 4;
// The nats that rule out a state: a community that no other node is in or that the node has second,
// or having a second community and no first.
constexpr double kBarred = 60;

}  // namespace

Trellis::Trellis(const TimedModel& timed, const Evidence& evidence, const MoveCode& moves,
                 const double change)
    : timed_(timed),
      times_(*timed.times),
      evidence_(evidence),
      moves_(moves),
      change_(change),
      state_(timed.model.communities.size(), kNone),
      stretches_(state_.size()),
      expectations_(state_.size()),
      expected_for_(state_.size(), kNone),
      affinities_(2 * state_.size()) {}

void Trellis::open(const int node) {
  node_ = node;
  list_terms();
  choose_candidates();
  cut_steps();
  expose();
}

// Looks up what the node has, or would have, in a community or a bridge.
void Trellis::meet(const int r) {
  if (expected_for_[r] == node_) return;
  expected_for_[r] = node_;
  expectations_[r].open(timed_, node_, r);
  for (const int side : {0, 1}) affinities_[2 * r + side] = evidence_.affinity(node_, side, r);
}

void Trellis::list_terms() {
  terms_.clear();
  const bool directed = times_.network.tensor.directed;
  for (int at = times_.start[node_]; at < times_.start[node_ + 1]; ++at) {
    const int k = times_.slice[at];
    const double scale = 1 / evidence_.intensity(kBackground, k);
    for (std::size_t e = times_.half_edge_start[at]; e < times_.half_edge_start[at + 1]; ++e) {
      const NodeTimes::HalfEdge& edge = times_.half_edge[e];
      const int side = edge.receives ? 1 : 0;
      const int other_side = directed ? 1 - side : 0;
      const std::size_t first = terms_.size();
      const auto add = [&](int r, double intensity) {
        std::size_t term = first;
        while (term < terms_.size() && terms_[term].community != r) ++term;
        if (term == terms_.size()) terms_.push_back({e, at, r, 0, 0});
        terms_[term].ratio += static_cast<float>(intensity * scale);
      };
      evidence_.each_community(edge.partner, other_side, [&](int r, double affinity) {
        meet(r);
        add(r, evidence_.intensity(r, k) * affinity * affinities_[2 * r + side]);
        for (const int b : timed_.bridges_of[r]) {
          meet(b);
          const double intensity = evidence_.intensity(b, k) * affinities_[2 * b + side] *
                                   evidence_.affinity(times_.node[edge.partner], other_side, b);
          for (const int end : timed_.ends_of(b)) add(end, intensity);
        }
      });
      const auto weight = static_cast<float>(evidence_.weight(edge.link));
      for (std::size_t term = first; term < terms_.size(); ++term) {
        terms_[term].gain = weight * std::log(1 + terms_[term].ratio);
      }
    }
  }
}

void Trellis::choose_candidates() {
  for (const int r : candidates_) state_[r] = kNone;
  candidates_.clear();
  const auto admit = [&](int r) {
    if (state_[r] != kNone) return;
    state_[r] = static_cast<int>(candidates_.size());
    candidates_.push_back(r);
    meet(r);
  };
  const History& history = timed_.histories[node_];
  admit(kUnassigned);
  for (const Spell& spell : history.first) admit(spell.community);
  for (const int r : history.seconds) admit(r);
  std::vector<int> others;
  for (const Term& term : terms_) {
    if (state_[term.community] != kNone) continue;
    Stretch& stretch = stretches_[term.community];
    const int k = times_.slice[term.node_time];
    const auto cost = [&](int begin, int end) {
      return evidence_.episode_weight() * expectations_[term.community].during({begin, end});
    };
    if (stretch.last == kNone) others.push_back(term.community);
    meet(term.community);
    if (stretch.last != k) {
      if (stretch.running > 0) stretch.running -= cost(stretch.last + 1, k);
      stretch.running = std::max(stretch.running, 0.0) - cost(k, k + 1);
    }
    stretch.last = k;
    stretch.running += term.gain;
    stretch.best = std::max(stretch.best, stretch.running);
  }
  std::stable_sort(others.begin(), others.end(),
                   [&](int a, int b) { return stretches_[a].best > stretches_[b].best; });
  for (std::size_t i = 0; i < others.size(); ++i) {
    if (i < kNewCandidates) admit(others[i]);
    stretches_[others[i]] = {};
  }
}

void Trellis::cut_steps() {
  const Run contacts = times_.contacts(node_);
  edges_ = {0, contacts.end, times_.slices()};
  for (int at = times_.start[node_]; at < times_.start[node_ + 1]; ++at) {
    const int after = times_.slice[at] + 1;
    edges_.push_back(after - 1);
    const int silence = after < contacts.end ? times_.slice[at + 1] - after : 0;
    const int pieces = std::min(silence, kSilentSteps);
    for (int piece = 0; piece < pieces; ++piece) edges_.push_back(after + silence * piece / pieces);
  }
  for (const Spell& spell : timed_.histories[node_].first) edges_.push_back(spell.begin);
  for (const Run& run : timed_.model.present[times_.any_vertex(node_)]) {
    edges_.insert(edges_.end(), {run.begin, run.end});
  }
  std::vector<int> upheavals;
  for (const int r : candidates_) {
    for (const MoveCode::Cohort& cohort : moves_.collective(r)) upheavals.push_back(cohort.slice);
  }
  edges_.insert(edges_.end(), upheavals.begin(), upheavals.end());
  std::sort(edges_.begin(), edges_.end());
  edges_.erase(std::unique(edges_.begin(), edges_.end()), edges_.end());
  collective_.assign(edges_.size(), 0);
  for (const int k : upheavals) {
    collective_[std::lower_bound(edges_.begin(), edges_.end(), k) - edges_.begin()] = 1;
  }
  step_.clear();
  for (int at = times_.start[node_], step = 0; at < times_.start[node_ + 1]; ++at) {
    while (edges_[step] < times_.slice[at]) ++step;
    step_.push_back(step);
  }
}

void Trellis::expose() {
  const std::size_t count = candidates_.size();
  const std::size_t steps = edges_.size() - 1;
  const Run contacts = times_.contacts(node_);
  const History& history = timed_.histories[node_];
  const Runs& present = timed_.model.present[times_.any_vertex(node_)];
  const auto chance = [&](int from, int to) {
    if (change_ == 0) return moves_.chance(from, to);
    return from == to ? 1 - change_ : change_ / static_cast<double>(timed_.model.rank());
  };
  std::vector<double> log_stay;
  ordinary_.clear();
  for (const int from : candidates_) {
    log_stay.push_back(std::log(chance(from, from)));
    for (const int to : candidates_) ordinary_.push_back(chance(from, to) / chance(from, from));
  }
  expected_.assign(steps * count, 0);
  prior_.assign(steps * count, 0);
  for (std::size_t step = 0; step < steps; ++step) {
    const Run run{edges_[step], edges_[step + 1]};
    const bool inside = run.begin >= contacts.begin && run.end <= contacts.end;
    const bool there = covers(present, run.begin);
    const int own = community_at(history.first, run.begin);
    const int occasions = inside ? std::min(run.end, contacts.end - 1) - run.begin : 0;
    for (std::size_t state = 0; state < count; ++state) {
      const int r = candidates_[state];
      const bool alone = moves_.holders(r, run.begin) <= (r == own ? 1 : 0);
      const bool barred = r != kUnassigned && inside && alone && change_ == 0;
      prior_[step * count + state] = occasions * log_stay[state] - (barred ? kBarred : 0);
      if (r == kUnassigned || !there) continue;
      expected_[step * count + state] = evidence_.episode_weight() * expectations_[r].during(run);
    }
  }
}

// Gives the chain its evidence, and returns the nats that the second memberships gain alone.
double Trellis::fill(const std::vector<int>& seconds) {
  const std::size_t count = candidates_.size();
  const std::size_t steps = edges_.size() - 1;
  std::vector<char> second(count, 0);
  for (const int r : seconds) second[state_of(r)] = 1;
  chain_.reset(steps, count);
  double gain = 0;
  for (std::size_t step = 0; step < steps; ++step) {
    for (std::size_t state = 0; state < count; ++state) {
      const double expected = expected_[step * count + state];
      if (second[state] != 0) gain -= expected;
      const bool barred = state == 0 ? !seconds.empty() : second[state] != 0;
      chain_.evidence(step)[state] =
          barred ? -2 * kBarred : prior_[step * count + state] - expected;
    }
  }
  for (std::size_t state = 0; state < count; ++state) {
    chain_.evidence(0)[state] -= listing_length(seconds, candidates_[state]);
  }
  for (auto term = terms_.begin(); term != terms_.end();) {
    auto end = term;
    double rest = 1;
    for (; end != terms_.end() && end->half_edge == term->half_edge; ++end) {
      const int state = state_of(end->community);
      if (state != kNone && second[state] != 0) rest += end->ratio;
    }
    const double weight = rest > 1 ? evidence_.weight(times_.half_edge[term->half_edge].link) : 0;
    if (rest > 1) gain += weight * std::log(rest);
    double* const row = chain_.evidence(step_[term->node_time - times_.start[node_]]);
    for (; term != end; ++term) {
      const int state = state_of(term->community);
      if (state == kNone || second[state] != 0) continue;
      row[state] += rest > 1 ? weight * std::log1p(term->ratio / rest) : term->gain;
    }
  }
  return gain;
}

// Where chances are `summed`, a move into a step stands for those in the nearer halves of two
// steps.
const double* Trellis::transitions(const std::size_t step, const bool summed) {
  const int k = edges_[step];
  const Run contacts = times_.contacts(node_);
  if (k <= contacts.begin || k >= contacts.end) return nullptr;
  const double ways = summed ? (edges_[step + 1] - edges_[step - 1]) / 2.0 : 1;
  if (ways == 1 && collective_[step] == 0) return ordinary_.data();
  const std::size_t count = candidates_.size();
  const Path& path = timed_.histories[node_].first;
  weights_ = ordinary_;
  for (std::size_t from = 0; from < count; ++from) {
    const int r = candidates_[from];
    double* const row = &weights_[from * count];
    for (std::size_t to = 0; to < count; ++to) row[to] = std::min(row[to] * ways, 1.0);
    if (collective_[step] == 0) continue;
    for (const MoveCode::Cohort& cohort : moves_.collective(r)) {
      if (cohort.slice != k) continue;
      const int own = community_at(path, k - 1) == r ? community_at(path, k) : kNone;
      for (std::size_t to = 0; to < count; ++to) {
        row[to] = moves_.chance(cohort, candidates_[to], own) / moves_.chance(r, r);
      }
    }
  }
  return weights_.data();
}

Path Trellis::path_of() const {
  Path path;
  for (std::size_t step = 0; step < states_.size(); ++step) {
    extend(path, edges_[step], candidates_[states_[step]]);
  }
  return path;
}

Path Trellis::best(const std::vector<int>& seconds) {
  fill(seconds);
  chain_.best([&](std::size_t step) { return transitions(step, false); }, states_);
  return path_of();
}

Path Trellis::draw(const std::vector<int>& seconds, Random& random) {
  fill(seconds);
  chain_.draw([&](std::size_t step) { return transitions(step, true); }, random, states_);
  return path_of();
}

}  // namespace ntf::negbin
