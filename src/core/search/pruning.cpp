#include "core/search/pruning.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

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
  double volume = 0;  // Those of its members, with anyone.
  std::array<double, 2> mass{};
  std::vector<std::pair<int, Tie>> ties;
};

Block block_of(const Model& model, const int r, std::vector<Tie>& ties) {
  const Record& record = *model.record;
  Block block;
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
    for (const Network::Edge& edge : record.network.edges(v)) {
      const double weight = record.weight_of(edge.pair) * record.network.total[edge.pair];
      block.volume += weight;
      if (model.is_member(edge.vertex, r)) {
        block.inside += weight / 2;
        continue;
      }
      for (const Membership& other : model.memberships[edge.vertex]) {
        if (!model.is_member(v, other.community)) tie(other.community).between += weight;
      }
    }
  }
  for (const int other : others) block.ties.emplace_back(other, std::exchange(ties[other], Tie()));
  return block;
}

double log_density(const double links, const double pairs) {
  return links > 0 ? links * std::log(links / pairs) : 0;
}

double removal_odds(const Model& model, const Block& block, const Community& community) {
  const double others = std::max(block.inside - community.episodes, 0.5);
  const double lost = log_density(block.inside, others) - community.episodes;
  const double naming = 1 + std::log(static_cast<double>(model.activity.size()) / block.size);
  return lost / (block.size * naming + community_length(1, community.episodes));
}

double merge_odds(const Model& model, const Block& a, const Block& b, const Tie& tie) {
  const double size = a.size + b.size;
  // Near copies lose nothing that these estimates could see.
  if (3 * tie.common >= size) return 1 - 2 * tie.common / size;
  const double volume = a.volume + b.volume;
  const double links = a.inside + b.inside + tie.between;
  const double apart = log_density(a.inside, a.volume * a.volume / 2) +
                       log_density(b.inside, b.volume * b.volume / 2) +
                       log_density(tie.between, a.volume * b.volume);
  const double pairs = model.record->network.tensor.directed
                           ? a.mass[0] * b.mass[1] + a.mass[1] * b.mass[0]
                           : a.mass[0] * b.mass[0];
  const double expected = model.recurrence * model.communities[kBackground].rate * pairs;
  const double unexplained = tie.between > expected && model.record->presence.uniform()
                                 ? log_density(tie.between, expected) - tie.between + expected
                                 : 0;
  const double saved =
      community_length(1, links) - log_density(a.size, size) - log_density(b.size, size);
  return (apart - log_density(links, volume * volume / 2) - unexplained) / saved;
}

}  // namespace

std::vector<Pruning> prunings(const Model& model, Team& team) {
  const std::vector<int> living = model.living();
  std::vector<Block> blocks(model.communities.size());
  const std::size_t tasks = std::min<std::size_t>(living.size(), 64);
  team.run(tasks, [&](std::size_t task) {
    std::vector<Tie> ties(blocks.size());
    const Range range(living.size(), task, tasks);
    for (std::size_t i = range.begin; i < range.end; ++i) {
      blocks[living[i]] = block_of(model, living[i], ties);
    }
  });
  std::vector<Pruning> found;
  for (const int r : living) {
    found.push_back({r, kBackground, removal_odds(model, blocks[r], model.communities[r])});
    Pruning best{r, kNone, std::numeric_limits<double>::infinity()};
    for (const auto& [other, tie] : blocks[r].ties) {
      const double odds = merge_odds(model, blocks[r], blocks[other], tie);
      if (odds < best.odds) best = {std::max(r, other), std::min(r, other), odds};
    }
    if (best.into != kNone) found.push_back(best);
  }
  std::stable_sort(found.begin(), found.end(),
                   [](const Pruning& a, const Pruning& b) { return a.odds < b.odds; });
  return found;
}

}  // namespace ntf::negbin
