#include "core/timeline/posterior.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>

#include "core/timeline/follow.h"
#include "core/timeline/paths.h"

namespace ntf::negbin {
namespace {

constexpr std::size_t kChains = 2;
// The parameters, fitted to the likeliest paths, are refitted to the draws after this many sweeps.
constexpr int kBurnIn = 5;
// A chain has between these many draws, as far as visiting `kLinksDrawn` links allows.
constexpr std::size_t kFewestDraws = 10;
constexpr std::size_t kMostDraws = 100;
constexpr std::size_t kLinksDrawn = 4000000;
// Within a stay, probabilities differ by no more than this from that of its first slice.
constexpr double kAlike = 0.05;

}  // namespace

Posterior::Posterior(const TimedModel& timed, const std::uint32_t seed, Team& team, Watch& watch)
    : slices_(timed.times->slices()) {
  const std::size_t draws =
      std::clamp(kLinksDrawn / timed.times->ends.size(), kFewestDraws, kMostDraws);
  draws_.resize(kChains * draws);
  std::vector<double> mobility(draws_.size());
  team.run(kChains, [&](std::size_t chain) {
    Team alone(1, team.stop());
    Random random(seed, 1, chain);
    TimedModel own = timed;
    const auto sweep = [&](Evidence& evidence) {
      draw_paths(own, evidence, 0, random, team.stop());
      ++watch.iterations;
    };
    if (timed.has_moves()) {
      Evidence first(own);
      for (int done = 0; done < kBurnIn; ++done) sweep(first);
      refit(own, alone, watch);
    }
    Evidence evidence(own);
    for (std::size_t at = chain * draws; at < (chain + 1) * draws; ++at) {
      sweep(evidence);
      for (const History& each : own.histories) draws_[at].push_back(each.first);
      mobility[at] = own.moves().mobility();
    }
  });
  mobility_ =
      std::accumulate(mobility.begin(), mobility.end(), 0.0) / static_cast<double>(mobility.size());
}

template <typename Visit>
void Posterior::each_run(const int node, const Visit& visit) const {
  std::map<int, int> counts;
  std::vector<std::array<int, 3>> moves;  // Each a slice, an origin and a destination.
  for (const std::vector<Path>& draw : draws_) {
    const Path& path = draw[node];
    ++counts[path[0].community];
    for (std::size_t at = 1; at < path.size(); ++at) {
      moves.push_back({path[at].begin, path[at - 1].community, path[at].community});
    }
  }
  std::sort(moves.begin(), moves.end());
  int begin = 0;
  for (const auto& [k, from, to] : moves) {
    if (k > begin) visit(Run{begin, k}, counts);
    begin = k;
    --counts[from];
    ++counts[to];
  }
  visit(Run{begin, slices_}, counts);
}

Path Posterior::modes(const int node) const {
  Path path;
  each_run(node, [&](const Run& run, const std::map<int, int>& counts) {
    // A node is unassigned only if that is likelier than all communities together.
    const auto votes = [&](const auto& each) {
      const bool minority = 2 * static_cast<std::size_t>(each.second) <= draws_.size();
      return each.first == kUnassigned && minority ? 0 : each.second;
    };
    const auto fewer = [&](const auto& a, const auto& b) { return votes(a) < votes(b); };
    const auto most = std::max_element(counts.begin(), counts.end(), fewer);
    if (!path.empty() && votes(*counts.find(path.back().community)) == votes(*most)) return;
    extend(path, run.begin, most->first);
  });
  return path;
}

// A community that no draw has is not impossible, so half a draw is given to each answer.
std::vector<Stay> Posterior::stays(const int node, const Path& path) const {
  std::vector<Stay> result;
  double opening = 0;
  each_run(node, [&](const Run& run, const std::map<int, int>& counts) {
    each_spell(path, run, [&](const Run& part, int r) {
      const auto found = counts.find(r);
      const double probability = ((found == counts.end() ? 0 : found->second) + 0.5) /
                                 (static_cast<double>(draws_.size()) + 1);
      if (result.empty() || result.back().community != r ||
          std::abs(probability - opening) > kAlike) {
        result.push_back({{part.begin, part.begin}, r, 0});
        opening = probability;
      }
      Stay& stay = result.back();
      stay.run.end = part.end;
      stay.probability += (probability - stay.probability) * (part.end - part.begin) /
                          (stay.run.end - stay.run.begin);
    });
  });
  return result;
}

}  // namespace ntf::negbin
