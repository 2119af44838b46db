#include "core/timeline/timed_model.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "core/counts/trial.h"

namespace ntf::negbin {
namespace {

Runs united(const Runs& one, const Runs& other) {
  Runs all(one.size() + other.size(), Run{0, 0});
  std::merge(one.begin(), one.end(), other.begin(), other.end(), all.begin(),
             [](const Run& a, const Run& b) { return a.begin < b.begin; });
  Runs result;
  for (const Run& run : all) {
    if (result.empty() || result.back().end < run.begin) result.push_back(run);
    result.back().end = std::max(result.back().end, run.end);
  }
  return result;
}

// Calls visit(r, runs) for each community or bridge that the node is ever in, with the slices in
// which it is there, present, and the community alive.
template <typename Visit>
void each_membership(const TimedModel& timed, const History& history, const Visit& visit) {
  const Run always = timed.times->always();
  std::vector<std::pair<int, Runs>> all;
  for (const int r : history.seconds) all.emplace_back(r, Runs{always});
  each_spell(history.first, always, [&](const Run& run, int r) {
    if (r == kUnassigned) return;
    auto own = std::find_if(all.begin(), all.end(), [&](const auto& x) { return x.first == r; });
    if (own == all.end()) own = all.emplace(own, r, Runs());
    own->second.push_back(run);
  });
  std::map<int, Runs> bridges;
  for (const auto& [r, spells] : all) {
    const Run life = timed.model.communities[r].life.value_or(always);
    const Runs runs = joint_runs(joint_runs(spells, history.present), {life});
    visit(r, runs);
    for (const int b : timed.bridges_of[r]) bridges[b] = united(bridges[b], runs);
  }
  for (const auto& [b, runs] : bridges) visit(b, runs);
}

}  // namespace

TimedModel::TimedModel(const NodeTimes& source, const Model& fixed, const std::vector<int>& first)
    : times(&source), model(fixed), histories(source.nodes()) {
  for (const int i : source.linked) {
    History& history = histories[i];
    history.present = {source.always()};
    source.each_vertex(i, [&](int v) {
      for (const Membership& each : fixed.memberships[v]) {
        if (!history.has_second(each.community)) history.seconds.push_back(each.community);
      }
    });
    if (!first.empty() && history.has_second(first[i])) history.first = {{0, first[i]}};
  }
  // A timed rate is for each member, and not for each pair.
  for (const int r : fixed.living()) {
    model.communities[r].rate *= static_cast<double>(fixed.communities[r].members.size());
  }
  rebuild();
}

void TimedModel::rebuild() {
  bridges_of.assign(model.communities.size(), {});
  tidy_histories();
  list_bridges();
  list_memberships();
  list_first_slice();
  dilute();
  model.changes_length = moves().length() + PresenceCode::of(histories, *times).length() +
                         std::log(count_prior(0) / count_prior(model.unlisted));
  const auto rank = static_cast<double>(model.rank());
  model.changes_length +=
      Occasions{rank * (rank - 1) / 2, static_cast<double>(model.bridges().size())}.length();
  for (const Community& community : model.communities) {
    if (community.life) model.changes_length += life_length(times->slices());
  }
}

void TimedModel::reweigh() {
  rebuild();
  StopFlag never;
  Team alone(1, never);
  Trial trial(model, alone);
  trial.open_whole();
  trial.weigh();
}

void TimedModel::tidy_histories() {
  const auto drop_seconds = [](History& history, const auto& unwanted) {
    std::vector<int>& seconds = history.seconds;
    seconds.erase(std::remove_if(seconds.begin(), seconds.end(), unwanted), seconds.end());
  };
  std::vector<std::size_t> size(model.communities.size(), 0);
  for (const int i : times->linked) {
    History& history = histories[i];
    history.first = confine(history.first, times->contacts(i));
    drop_seconds(history, [&](int r) { return history.has_first(r); });
    each_membership(*this, history, [&](int r, const Runs& /*runs*/) {
      times->each_vertex(i, [&](int /*v*/) { ++size[r]; });
    });
  }
  const auto is_small = [&](int r) { return r != kUnassigned && size[r] < kFewestMembers; };
  for (const int i : times->linked) {
    History& history = histories[i];
    drop_seconds(history, is_small);
    Path kept;
    for (const auto& [begin, r] : history.first) extend(kept, begin, is_small(r) ? kUnassigned : r);
    if (!history.seconds.empty()) kept = skip(kept, kUnassigned);
    if (kept == Path{{0, kUnassigned}} && !history.seconds.empty()) {
      kept[0].community = history.seconds.front();
      history.seconds.erase(history.seconds.begin());
    }
    history.first = std::move(kept);
  }
  // Between the only two communities, a bridge would be a second background.
  const auto is_large = [](std::size_t members) { return members >= kFewestMembers; };
  const bool bridgeable = std::count_if(size.begin(), size.end(), is_large) > 2;
  for (int r = 1; r < static_cast<int>(size.size()); ++r) {
    const auto ends = ends_of(r);
    if (is_small(ends[0]) || is_small(ends[1]) || (ends[0] != r && !bridgeable))
      model.communities[r] = Community();
  }
}

void TimedModel::list_bridges() {
  for (int b = 1; b < static_cast<int>(model.communities.size()); ++b) {
    if (const auto& ends = model.communities[b].bridged) {
      for (const int r : *ends) bridges_of[r].push_back(b);
    }
  }
}

void TimedModel::list_memberships() {
  const Network& network = times->network;
  model.present.resize(network.vertices());
  for (Community& community : model.communities) community.members.clear();
  for (int v = 0; v < network.vertices(); ++v) {
    const History& history = histories[times->node_of(v)];
    const Runs& observed = model.record->presence.of(v);
    std::vector<Membership> own;
    each_membership(*this, history, [&](int r, const Runs& runs) {
      own.push_back({r, affinity(v, r), 0, joint_runs(runs, observed)});
      model.communities[r].members.push_back(v);
    });
    model.memberships[v] = std::move(own);
    model.present[v] = joint_runs(history.present, observed);
  }
}

void TimedModel::list_first_slice() {
  model.covers.fill(CoverCode(model.activity.size()));
  for (Community& community : model.communities) community.listed = 0;
  for (int v = 0; v < times->network.vertices(); ++v) {
    const History& history = histories[times->node_of(v)];
    std::array<std::size_t, 2> held{};
    const auto list = [&](int r) {
      Community& community = model.communities[r];
      if (community.listed++ == 0) model.covers[community.layer].open_community();
      ++held[community.layer];
    };
    std::for_each(history.seconds.begin(), history.seconds.end(), list);
    if (history.first[0].community != kUnassigned) list(history.first[0].community);
    for (const int layer : {0, 1}) model.covers[layer].move(0, held[layer]);
  }
  model.unlisted = 0;  // The rank is then that of the covers.
  model.unlisted = model.living().size() - model.rank();
}

// The common profile says how many links a slice has. A community's share of them follows its share
// of those present, so that a member's links do not multiply when its community grows.
void TimedModel::dilute() {
  const int slices = times->slices();
  std::vector<int> numbers = model.living();
  for (const int b : model.bridges()) numbers.push_back(b);
  numbers.push_back(kBackground);
  for (const int r : numbers) model.communities[r].dilution.assign(slices + 1, 0);
  for (const int i : times->linked) {
    const auto count = [&](int r, const Runs& runs) {
      times->each_vertex(i, [&](int /*v*/) {
        for (const Run& run : runs) {
          ++model.communities[r].dilution[run.begin];
          --model.communities[r].dilution[run.end];
        }
      });
    };
    count(kBackground, histories[i].present);
    each_membership(*this, histories[i], count);
  }
  for (const int r : numbers) {
    std::vector<double>& sizes = model.communities[r].dilution;
    sizes.pop_back();
    std::partial_sum(sizes.begin(), sizes.end(), sizes.begin());
  }
  const std::vector<double> present = model.communities[kBackground].dilution;
  std::vector<double> share(slices + 1, 0);  // Of a node's usual links, up to each slice.
  for (int k = 0; k < slices; ++k) {
    const double scarcity = times->network.vertices() / present[k];
    share[k + 1] = share[k] + model.record->common[k] * scarcity;
    for (const int r : numbers) {
      double& size = model.communities[r].dilution[k];
      size = r == kBackground ? scarcity * scarcity
                              : scarcity / std::max(size, double{kFewestMembers});
    }
  }
  model.present_share.assign(model.activity.size(), 0);
  for (int v = 0; v < times->network.vertices(); ++v) {
    for (const Run& run : histories[times->node_of(v)].present) {
      model.present_share[v] += share[run.end] - share[run.begin];
    }
  }
}

int TimedModel::open_community(const int like) {
  const double members = like == kBackground ? times->network.vertices() : 1;
  const double rate = model.communities[like].rate * members;
  model.communities.emplace_back().rate = rate;
  return static_cast<int>(model.communities.size()) - 1;
}

// It starts at about the background's rate for each pair.
void TimedModel::open_bridge(const int r, const int s) {
  const double members = 2.0 * times->network.vertices() / static_cast<double>(model.rank());
  const double rate = model.communities[kBackground].rate * members;
  Community& bridge = model.communities.emplace_back();
  bridge.rate = rate;
  bridge.bridged = {r, s};
}

void TimedModel::merge(const int from, const int into) {
  for (History& history : histories) {
    if (history.has_first(from)) {
      history.first = relabel(history.first, times->always(), from, into, times->slices());
    }
    if (!history.has_second(from)) continue;
    std::vector<int>& seconds = history.seconds;
    seconds.erase(std::find(seconds.begin(), seconds.end(), from));
    if (!history.has_second(into)) seconds.push_back(into);
  }
  forget_profile(into);
}

void TimedModel::forget_profile(const int r) {
  Community& community = model.communities[r];
  community.level = kCommonProfile;
  community.ratio.clear();
  community.life.reset();
}

void TimedModel::put_dominant_first() {
  for (const int i : times->linked) {
    History& history = histories[i];
    std::map<int, double> episodes;
    times->each_vertex(i, [&](int v) {
      for (const Membership& each : model.memberships[v]) episodes[each.community] += each.episodes;
    });
    int& first = history.first[0].community;
    for (int& r : history.seconds) {
      if (history.first.size() == 1 && episodes[r] > episodes[first]) std::swap(r, first);
    }
  }
}

double TimedModel::affinity(const int v, const int r) const {
  const double own = model.affinity(v, r);
  if (own > 0 || model.memberships[v].empty()) return own > 0 ? own : 1;
  double sum = 0;
  for (const Membership& each : model.memberships[v]) sum += each.affinity;
  return sum / static_cast<double>(model.memberships[v].size());
}

Run TimedModel::lifespan(const int r) const {
  const int slices = times->slices();
  std::vector<int> steps(slices + 1, 0);
  for (const int v : model.communities[r].members) {
    for (const Run& run : model.runs(v, r)) {
      ++steps[run.begin];
      --steps[run.end];
    }
  }
  Run span{slices, 0};
  for (int k = 0, size = 0; k < slices; ++k) {
    size += steps[k];
    if (static_cast<std::size_t>(size) >= kFewestMembers) span = {std::min(span.begin, k), k + 1};
  }
  return span;
}

bool TimedModel::has_changes() const {
  const auto is_away = [&](int i) {
    const Runs& present = histories[i].present;
    return present.size() > 1 || present[0].end - present[0].begin < times->slices();
  };
  const auto has_life = [](const Community& each) { return each.life.has_value(); };
  return has_moves() || std::any_of(times->linked.begin(), times->linked.end(), is_away) ||
         std::any_of(model.communities.begin(), model.communities.end(), has_life);
}

bool TimedModel::has_moves() const {
  const auto moves = [](const History& each) { return each.first.size() > 1; };
  return std::any_of(histories.begin(), histories.end(), moves);
}

void Expectation::open(const TimedModel& timed, const int node, const int r) {
  const Model& model = timed.model;
  parts_.clear();
  const auto add = [&](int c) {
    const Community& community = model.communities[c];
    timed.times->each_vertex(node, [&](int v) {
      parts_.push_back(
          {&community.exposure, model.is_member(v, c) ? &model.runs(v, c) : nullptr,
           timed.times->network.other_side(v), model.mate_loading(v, c),
           model.recurrence * community.rate * model.activity[v] * timed.affinity(v, c)});
    });
  };
  add(r);
  std::for_each(timed.bridges_of[r].begin(), timed.bridges_of[r].end(), add);
}

}  // namespace ntf::negbin
