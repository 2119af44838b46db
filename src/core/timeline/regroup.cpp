#include "core/timeline/regroup.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "core/timeline/turns.h"

namespace ntf {
namespace {

// What a nat of cost weighs against a nat saved. An exact list overcharges for members in doubt.
constexpr double kPrice = 2.0 / 3;

double median(std::vector<double> values) {
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

// The links in and between communities, in each step. Whole communities are judged by how many
// links their members make, and not only with whom: one that meets while another rests is its own.
struct Mixing {
  Mixing(const Visits& visits, const Labelling& labels, const std::vector<Label>& ends,
         const StopFlag& stop)
      : members(member_shares(visits, labels, true)),
        inner(visits.steps(), labels.count),
        across(labels.count * labels.count),
        strays(visits.steps(), 0.5) {
    constexpr double kAboveUsual = 1.25;
    visits.for_links(stop, [&](std::uint32_t e, std::uint32_t v, std::uint32_t) {
      const auto [r, s] = std::minmax(ends[e], ends[visits.ends[e].mate]);
      const std::uint32_t t = visits.step[v];
      const float weight = visits.ends[e].weight;
      (r == s ? inner[t][r] : strays[t]) += weight;
      if (r != s) across[r * labels.count + s].emplace_back(t, weight);
    });
    std::vector<double> shares(strays.size());
    for (std::size_t t = 0; t < strays.size(); ++t) {
      strays[t] /= std::max(
          0.01, 1 - std::inner_product(members[t], members[t] + labels.count, members[t], 0.0));
      shares[t] = strays[t] / visits.total[t];
    }
    // Far more than usual, in number and in share, are not stray: communities have met.
    const double count = median(strays);
    const double share = median(shares);
    for (std::size_t t = 0; t < strays.size(); ++t) {
      strays[t] = std::min(strays[t], kAboveUsual * std::max(count, share * visits.total[t]));
    }
  }

  // The log-likelihood that a community gains by a rate of its own for its inner `links`.
  double fit(double links, double share, std::size_t step) const {
    const double by_chance = strays[step] * share * share;
    return links > by_chance ? links * std::log(links / by_chance) - links + by_chance : 0;
  }

  StepTable members;
  StepTable inner;
  std::vector<std::vector<std::pair<std::uint32_t, float>>> across;  // Steps and weights, by pair.
  std::vector<double> strays;  // The links that ignore the communities.
};

struct Spell {
  double gain;
  std::size_t first;  // Steps, both included.
  std::size_t last;
  Label kept;
  Label lost;
};

// The spells with the highest sum of `gain`, when each beginning or end within the record has a
// price. A spell opens and closes with a step that gains.
std::vector<Spell> best_spells(const std::vector<double>& gain, double price, Spell pair) {
  std::vector<std::array<bool, 2>> switched(gain.size());
  std::array<double, 2> best{0, -price};
  for (std::size_t t = 0; t < gain.size(); ++t) {
    const double entry = t == 0 ? 0 : price;
    switched[t] = {best[1] - price > best[0], best[0] - entry > best[1]};
    best = {std::max(best[0], best[1] - price), std::max(best[1], best[0] - entry) + gain[t]};
  }
  std::vector<Spell> spells;
  bool joined = best[1] > best[0] + 1;
  bool open = false;
  for (std::size_t t = gain.size(); t-- > 0;) {
    if (joined && gain[t] > 0 && !open) spells.push_back({0, t, t, pair.kept, pair.lost});
    open = joined && (open || gain[t] > 0);
    if (open && gain[t] > 0) spells.back().first = t;
    if (open) spells.back().gain += gain[t];
    joined = joined != switched[t][joined ? 1 : 0];
  }
  const auto slight = [&](const Spell& spell) { return spell.gain < price; };
  spells.erase(std::remove_if(spells.begin(), spells.end(), slight), spells.end());
  return spells;
}

std::vector<Spell> joint_spells(const Mixing& mixing, std::size_t count, const StopFlag& stop) {
  const std::size_t steps = mixing.strays.size();
  const double price = 2 + std::log(static_cast<double>(steps * count));

  std::vector<Spell> spells;
  std::vector<double> across(steps);
  std::vector<double> gain(steps);
  for (std::size_t pair = 0; pair < mixing.across.size(); ++pair) {
    if (mixing.across[pair].empty()) continue;
    stop.check();
    const auto r = static_cast<Label>(pair / count);
    const auto s = static_cast<Label>(pair % count);
    std::fill(across.begin(), across.end(), 0);
    for (const auto& [t, weight] : mixing.across[pair]) across[t] += weight;
    for (std::size_t t = 0; t < steps; ++t) {
      const double* const inner = mixing.inner[t];
      const double* const share = mixing.members[t];
      gain[t] = mixing.fit(inner[r] + inner[s] + across[t], share[r] + share[s], t) -
                mixing.fit(inner[r], share[r], t) - mixing.fit(inner[s], share[s], t);
    }
    for (Spell spell : best_spells(gain, price, {0, 0, 0, r, s})) {
      double lead = 0;
      for (std::size_t t = spell.first; t <= spell.last; ++t)
        lead += mixing.members[t][r] - mixing.members[t][s];
      if (lead < 0) std::swap(spell.kept, spell.lost);
      spells.push_back(spell);
    }
  }
  std::stable_sort(spells.begin(), spells.end(),
                   [](const Spell& x, const Spell& y) { return x.gain > y.gain; });
  return spells;
}

}  // namespace

std::vector<Label> end_labels(const Visits& visits, const Labelling& labels) {
  std::vector<Label> ends(visits.ends.size());
  for (std::size_t v = 0; v < visits.size(); ++v) {
    std::fill(&ends[visits.first_end[v]], ends.data() + visits.first_end[v + 1], labels.of[v]);
  }
  return ends;
}

double score_labels(const Visits& visits, const Labelling& labels, const StopFlag& stop) {
  const auto nats = [](double seen, double expected) {
    return seen > 0 && expected > 0 ? seen * std::log(seen / expected) : 0;
  };
  StepTable inner(visits.steps(), labels.count);
  visits.for_links(stop, [&](std::uint32_t e, std::uint32_t v, std::uint32_t w) {
    if (labels.of[v] == labels.of[w]) inner[visits.step[v]][labels.of[v]] += visits.ends[e].weight;
  });
  StepTable volume(visits.steps(), labels.count);
  StepTable came(visits.steps(), labels.count + 1);  // The last is for nodes that are new.
  std::map<std::array<std::size_t, 3>, double> moved;
  for (std::size_t v = 0; v < visits.size(); ++v) {
    const std::size_t t = visits.step[v];
    const std::size_t from =
        v == visits.first_visit[visits.node[v]] ? labels.count : labels.of[v - 1];
    volume[t][labels.of[v]] += visits.degree[v];
    ++came[t][from];
    if (from != labels.of[v]) ++moved[{t, from, labels.of[v]}];
  }
  double score = Turns(visits, labels, volume).saving();
  StepTable stayed = came;
  for (const auto& [way, nodes] : moved) {
    score += kPrice * nats(nodes, came[way[0]][way[1]]) - std::log(labels.count);
    stayed[way[0]][way[1]] -= nodes;
  }
  for (std::size_t t = 0; t < visits.steps(); ++t) {
    double across = visits.total[t] / 2;
    double by_chance = across;
    for (std::size_t r = 0; r < labels.count; ++r) {
      const double expected = volume[t][r] * volume[t][r] / visits.total[t] / 2;
      score += nats(inner[t][r], expected) + kPrice * nats(stayed[t][r], came[t][r]);
      across -= inner[t][r];
      by_chance -= expected;
    }
    score += nats(across, by_chance);
  }
  return score;
}

// A community takes part in one join at a time, so several become one over several rounds.
bool join_spells(const Visits& visits, Labelling& labels, std::vector<Label> ends,
                 const StopFlag& stop) {
  constexpr int kMostRounds = 12;
  const std::size_t count = labels.count;
  for (int round = 0; round < kMostRounds; ++round) {
    const std::vector<Spell> spells = joint_spells(Mixing(visits, labels, ends, stop), count, stop);
    if (spells.empty()) return round > 0;
    std::vector<int> becomes(visits.steps() * count, -1);
    for (const Spell& spell : spells) {
      bool free = true;
      for (std::size_t t = spell.first; t <= spell.last; ++t) {
        free = free && becomes[t * count + spell.kept] < 0 && becomes[t * count + spell.lost] < 0;
      }
      for (std::size_t t = spell.first; free && t <= spell.last; ++t) {
        becomes[t * count + spell.kept] = becomes[t * count + spell.lost] = spell.kept;
      }
    }
    for (std::size_t v = 0; v < visits.size(); ++v) {
      const int* const now = &becomes[visits.step[v] * count];
      const auto rename = [&](Label& label) {
        label = now[label] < 0 ? label : static_cast<Label>(now[label]);
      };
      rename(labels.of[v]);
      std::for_each(&ends[visits.first_end[v]], ends.data() + visits.first_end[v + 1], rename);
    }
  }
  return true;
}

// Its visits go to the community that has most of their partners, or else to the best one.
bool dissolve(const Visits& visits, Labelling& labels, const std::vector<Label>& ends,
              const StopFlag& stop) {
  const std::size_t count = labels.count;
  const Mixing mixing(visits, labels, ends, stop);
  std::vector<double> members(count);
  std::vector<std::size_t> seen(count, visits.nodes());
  for (std::size_t v = 0; v < visits.size(); ++v) {
    if (std::exchange(seen[labels.of[v]], visits.node[v]) != visits.node[v])
      ++members[labels.of[v]];
  }
  std::vector<double> worth(count);
  for (std::size_t r = 0; r < count; ++r) {
    for (std::size_t t = 0; t < visits.steps(); ++t) {
      const double gain = mixing.fit(mixing.inner[t][r], mixing.members[t][r], t);
      if (gain > 0) worth[r] += gain - 1;  // Each rate is fitted to the links that it is judged by.
    }
    const auto nodes = static_cast<double>(visits.nodes());
    worth[r] -= kPrice * members[r] * std::log(1 + nodes / std::max(members[r], 1.0));
  }
  const auto best =
      static_cast<Label>(std::max_element(worth.begin(), worth.end()) - worth.begin());
  const auto stays = [&](Label r) { return worth[r] > 0 || r == best; };
  bool any = false;
  for (std::size_t v = 0; v < visits.size(); ++v) {
    if (stays(labels.of[v])) continue;
    any = true;
    std::map<Label, double> pull{{best, 0}};
    for (std::size_t e = visits.first_end[v]; e < visits.first_end[v + 1]; ++e) {
      const Label other = labels.of[visits.ends[e].partner];
      if (stays(other)) pull[other] += visits.ends[e].weight;
    }
    if (v > visits.first_visit[visits.node[v]]) pull[labels.of[v - 1]] += 1;
    labels.of[v] = std::max_element(pull.begin(), pull.end(), [](const auto& x, const auto& y) {
                     return x.second < y.second;
                   })->first;
  }
  return any;
}

}  // namespace ntf
