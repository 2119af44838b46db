#include "core/search/pruning.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/counts/seats.h"
#include "core/counts/special.h"

namespace ntf::negbin {
namespace {

// What a community has with another.
struct Tie {
  double between = 0;  // The weighted links from its members to the other's other members.
  double common = 0;   // Members.
};

struct Block {
  double size = 0;
  double inside = 0;  // The weighted links among its members, whichever community they are due to.
  double lost = 0;    // The likelihood that they would lose without it.
  double volume = 0;  // Those of its members, with anyone.
  std::array<double, 2> mass{};
  std::vector<std::pair<int, Tie>> ties;
};

Block block_of(const Model& model, const Seats& seats, const int r, std::vector<Tie>& ties,
               const StopFlag& stop) {
  const Record& record = *model.record;
  Block block;
  std::vector<double> inside(record.network.slices(), 0);
  std::vector<int> others;
  const auto tie = [&](int other) -> Tie& {
    if (ties[other].between == 0 && ties[other].common == 0) others.push_back(other);
    return ties[other];
  };
  for (const int v : model.communities[r].members) {
    ++block.size;
    block.mass[record.network.side(v)] += model.activity[v];
    for (const Membership& other : model.memberships[v]) {
      if (other.community != r) ++tie(other.community).common;
    }
    stop.check();
    for (const Network::Edge& edge : record.network.edges(v)) {
      const double weight = record.weighted(edge);
      block.volume += weight;
      if (seats.affinity(edge.vertex, r) > 0) {
        if (edge.vertex < v) continue;
        block.inside += weight;
        record.add_links(edge, inside);
        continue;
      }
      seats.each(edge.vertex, [&](int /*seat*/, const Seats::Seat& other) {
        if (seats.affinity(v, other.community) == 0) tie(other.community).between += weight;
      });
    }
  }
  const Community& community = model.communities[r];
  const auto lost = [](double all, double own) {
    return log_ratio(all, std::max(all - own, 0.5)) - own;
  };
  if (community.ratio.empty()) block.lost = lost(block.inside, community.episodes);
  for (std::size_t k = 0; k < community.ratio.size(); ++k) {
    block.lost += std::max(0.0, lost(inside[k], community.counts[k]));
  }
  for (const int other : others) block.ties.emplace_back(other, std::exchange(ties[other], Tie()));
  return block;
}

// What the model spends on a community, had it been added to the others.
double price(const Model& model, const Block& block, const Community& community) {
  const double naming = 1 + std::log(static_cast<double>(model.activity.size()) / block.size);
  return block.size * naming + community.length - community_length(community.members.size(), 0) + 1;
}

// What one profile for two communities would lose, net of the profile that it saves.
double timing_loss(const Community& a, const Community& b) {
  if (a.ratio.empty() && b.ratio.empty()) return 0;
  double nats = 0;
  for (std::size_t k = 0; k < a.counts.size(); ++k) {
    const double both = a.counts[k] + b.counts[k];
    nats += log_ratio(a.counts[k], both * a.episodes) + log_ratio(b.counts[k], both * b.episodes);
  }
  const auto profile = [](const Community& each) {
    return each.length - community_length(each.members.size(), each.episodes);
  };
  const double episodes = a.episodes + b.episodes;
  const double chance = static_cast<double>(a.counts.size()) / 2;
  return std::max(0.0, nats + log_ratio(episodes, 1) - std::max({profile(a), profile(b), chance}));
}

// What one rate for two communities would lose, and what one list of members would save.
std::pair<double, double> merge_effects(const Model& model, const Block& a, const Block& b,
                                        const Tie& tie) {
  const double size = a.size + b.size;
  // Near copies lose no more than the members that they do not share.
  if (3 * tie.common >= size) {
    return {size - 2 * tie.common, tie.common * std::log1p(static_cast<double>(model.rank()))};
  }
  const double volume = a.volume + b.volume;
  const double links = a.inside + b.inside + tie.between;
  const double apart = log_ratio(a.inside, a.volume * a.volume / 2) +
                       log_ratio(b.inside, b.volume * b.volume / 2) +
                       log_ratio(tie.between, a.volume * b.volume);
  const double pairs = model.record->network.tensor.directed
                           ? a.mass[0] * b.mass[1] + a.mass[1] * b.mass[0]
                           : a.mass[0] * b.mass[0];
  const double expected = model.recurrence * model.communities[kBackground].rate * pairs;
  const double unexplained = tie.between > expected && model.record->presence.uniform()
                                 ? log_ratio(tie.between, expected) - tie.between + expected
                                 : 0;
  const double saved =
      community_length(1, links) - log_ratio(a.size, size) - log_ratio(b.size, size);
  return {apart - log_ratio(links, volume * volume / 2) - unexplained, saved};
}

}  // namespace

std::vector<Pruning> prunings(const Model& model, Team& team) {
  const std::vector<int> living = model.living();
  std::vector<Block> blocks(model.communities.size());
  const Seats seats(model);
  const std::size_t tasks = std::min<std::size_t>(living.size(), 64);
  team.run(tasks, [&](std::size_t task) {
    std::vector<Tie> ties(blocks.size());
    const Range range(living.size(), task, tasks);
    for (std::size_t i = range.begin; i < range.end; ++i) {
      blocks[living[i]] = block_of(model, seats, living[i], ties, team.stop());
    }
  });
  std::vector<Pruning> found;
  for (const int r : living) {
    found.push_back(
        {r, kBackground, blocks[r].lost / price(model, blocks[r], model.communities[r])});
    Pruning best{r, kNone, std::numeric_limits<double>::infinity()};
    for (const auto& [other, tie] : blocks[r].ties) {
      const auto [lost, saved] = merge_effects(model, blocks[r], blocks[other], tie);
      if (lost / saved >= best.odds) continue;
      const double odds =
          (lost + timing_loss(model.communities[r], model.communities[other])) / saved;
      if (odds < best.odds) best = {std::max(r, other), std::min(r, other), odds};
    }
    if (best.into != kNone) found.push_back(best);
  }
  std::stable_sort(found.begin(), found.end(),
                   [](const Pruning& a, const Pruning& b) { return a.odds < b.odds; });
  return found;
}

}  // namespace ntf::negbin
