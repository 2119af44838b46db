#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

#include "core/search/analysis.h"
#include "core/timeline/regroup.h"

namespace ntf {
namespace {

// A link inside a community, between two of its nodes as it numbers them from 1.
struct InnerLinks {
  std::vector<int> from;
  std::vector<int> to;
  std::vector<int> step;  // Increasing.
  std::vector<double> weight;
};

// The groups in one stretch of a community's time.
struct Window {
  std::size_t begin = 0;  // Among its inner links.
  std::size_t end = 0;
  std::vector<std::pair<int, int>> groups;  // Nodes, each with its group.
  double gain = 0;
};

// The groups are the count model's partition of the window's links, taken as one slice.
void find_groups(const InnerLinks& links, Window& window, std::uint64_t seed, StopFlag& stop) {
  const auto begin = static_cast<std::ptrdiff_t>(window.begin);
  const auto end = static_cast<std::ptrdiff_t>(window.end);
  std::vector<int> from(links.from.begin() + begin, links.from.begin() + end);
  std::vector<int> to(links.to.begin() + begin, links.to.begin() + end);
  std::vector<int> nodes{0};
  std::vector<int> number(1 + std::max(*std::max_element(from.begin(), from.end()),
                                       *std::max_element(to.begin(), to.end())));
  for (std::vector<int>* side : {&from, &to}) {
    for (int& i : *side) {
      if (number[i] == 0) {
        number[i] = static_cast<int>(nodes.size());
        nodes.push_back(i);
      }
      i = number[i];
    }
  }
  const std::vector<int> step(from.size(), 1);
  Team alone(1, stop);
  const Contacts contacts{from.size(), from.data(), to.data(), step.data(),
                          &links.weight[window.begin]};
  const TensorBuilder builder(contacts, nodes.size() - 1, false, Weights::kSum, alone);
  std::vector<int> row_start(nodes.size());
  std::vector<int> partner(builder.pairs());
  std::vector<int> pair_start(builder.pairs() + 1);
  std::vector<int> slice(builder.links());
  std::vector<double> value(builder.links());
  builder.write(row_start.data(), partner.data(), pair_start.data(), slice.data(), value.data(),
                alone);
  const Tensor tensor{
      nodes.size() - 1, 1, false, row_start.data(), partner.data(), pair_start.data(), slice.data(),
      value.data(),     {}};
  const negbin::Network network(tensor);
  const negbin::Baseline baseline(network, alone);
  negbin::Watch watch;
  const negbin::Request request{{}, negbin::Freedom::kPartition, static_cast<std::uint32_t>(seed)};
  const negbin::Model model = negbin::search(baseline.model(), request, 1, alone, watch).model;
  if (model.rank() < 2) return;
  window.gain = baseline.model().description_length - model.description_length;
  for (int v = 0; v < network.vertices(); ++v) {
    for (const negbin::Membership& each : model.memberships[v]) {
      window.groups.emplace_back(nodes[network.role[v] + 1] - 1, each.community);
    }
  }
}

// Ever shorter windows of whole steps, while a node still has enough links in each.
std::vector<std::vector<Window>> lay_windows(const InnerLinks& links, double members) {
  constexpr std::size_t kFactor = 3;
  constexpr double kLeastDegree = 8;
  std::vector<std::vector<Window>> scales;
  const std::size_t size = links.step.size();
  for (std::size_t parts = 1; size > 0; parts *= kFactor) {
    std::vector<Window> windows;
    for (std::size_t part = 0, begin = 0; begin < size; ++part) {
      const Range share(size, part, parts);
      if (share.end <= begin) continue;
      const auto after =
          std::upper_bound(links.step.begin(), links.step.end(), links.step[share.end - 1]);
      const auto end = static_cast<std::size_t>(after - links.step.begin());
      windows.push_back({std::exchange(begin, end), end, {}, 0});
    }
    if (!scales.empty() && windows.size() == scales.back().size()) break;
    scales.push_back(std::move(windows));
    if (2 * static_cast<double>(size) <
        kLeastDegree * members * static_cast<double>(parts * kFactor))
      break;
  }
  return scales;
}

// Renames a window's groups as the labels that their nodes had last, or else as new ones.
void name_groups(Window& window, Label own, std::vector<int>& last, Labelling& labels) {
  std::map<std::pair<int, int>, int> shared;
  for (const auto& [i, group] : window.groups)
    shared[{group, last[i] < 0 ? own : last[i]}] += last[i] < 0 ? 1 : 2;
  std::vector<std::tuple<int, int, int>> ranked;
  ranked.reserve(shared.size());
  for (const auto& [key, count] : shared) ranked.emplace_back(-count, key.first, key.second);
  std::sort(ranked.begin(), ranked.end());
  std::map<int, int> name;
  std::vector<char> taken(labels.count);
  for (const auto& [count, group, label] : ranked) {
    if (taken[label] == 0 && name.emplace(group, label).second) taken[label] = 1;
  }
  for (auto& [i, group] : window.groups) {
    if (name.count(group) == 0)
      name[group] = labels.count < Labelling::kMost ? static_cast<int>(labels.count++) : own;
    last[i] = group = name[group];
  }
}

struct Community {
  std::vector<std::uint32_t> visits;  // In order of time.
  std::size_t nodes = 0;
  InnerLinks links;
  std::vector<std::vector<Window>> scales;
};

// A visit takes its node's group in the latest window that has one for it, or else in the first.
void relabel(const Visits& visits, const std::vector<int>& number, Label own, Community& community,
             std::vector<Window>& windows, Labelling& labels) {
  std::vector<int> last(community.nodes, -1);
  for (Window& window : windows) name_groups(window, own, last, labels);
  for (auto window = windows.rbegin(); window != windows.rend(); ++window) {
    for (const auto& [i, label] : window->groups) last[i] = label;
  }
  auto next = windows.begin();
  for (const std::uint32_t v : community.visits) {
    for (; next != windows.end() &&
           community.links.step[next->begin] <= static_cast<int>(visits.step[v]) + 1;
         ++next) {
      for (const auto& [i, label] : next->groups) last[i] = label;
    }
    if (last[number[v] - 1] >= 0) labels.of[v] = static_cast<Label>(last[number[v] - 1]);
  }
}

}  // namespace

bool reopen(const Visits& visits, Labelling& labels) {
  constexpr std::size_t kFollowing = 2;  // Visits by which a member may be early or late.
  const StepTable members = member_counts(visits, labels, false);
  // Runs of visits in one community, between the end of another and the beginning of a third.
  struct Detours {
    std::vector<std::pair<std::size_t, std::size_t>> runs;
    double size = 0;  // Of the community that ends.
  };
  std::map<std::array<Label, 3>, Detours> found;
  for (std::size_t i = 0; i < visits.nodes(); ++i) {
    const std::size_t last = visits.first_visit[i + 1];
    for (std::size_t begin = visits.first_visit[i], end = begin; begin < last; begin = end) {
      while (end < last && labels.of[end] == labels.of[begin]) ++end;
      if (begin == visits.first_visit[i] || end == last) continue;
      const Label from = labels.of[begin - 1];
      const Label to = labels.of[end];
      const auto size = [&](std::size_t v, Label r) { return members[visits.step[v]][r]; };
      // A node that left long before the merge, or came long after the split, did not follow them.
      const std::size_t lag = std::min(kFollowing, end - 1 - begin);
      if (2 * size(begin + lag, from) > size(begin - 1, from) ||
          2 * size(end - 1 - lag, to) > size(end, to))
        continue;
      Detours& detours = found[{from, labels.of[begin], to}];
      detours.runs.emplace_back(begin, end);
      detours.size = std::max(detours.size, size(begin - 1, from));
    }
  }
  bool any = false;
  for (const auto& [way, detours] : found) {
    if (3 * static_cast<double>(detours.runs.size()) <= detours.size) continue;
    std::size_t alive = 0;
    for (std::size_t t = 0; t < visits.steps(); ++t)
      alive += members[t][way[1]] > detours.size / 3 ? 1 : 0;
    if (2 * alive < visits.steps())
      continue;  // A gathering is not a community that took another in.
    any = true;
    for (const auto& [begin, end] : detours.runs)
      std::fill(&labels.of[begin], &labels.of[end], way[0]);
  }
  return any;
}

bool divide(const Visits& visits, Labelling& labels, std::uint64_t seed, Team& team) {
  std::vector<Community> communities(labels.count);
  std::vector<int> number(visits.size());  // Of each visit's node, within its community.
  for (std::uint32_t v = 0; v < visits.size(); ++v) {
    Community& own = communities[labels.of[v]];
    if (own.visits.empty() || visits.node[own.visits.back()] != visits.node[v]) ++own.nodes;
    own.visits.push_back(v);
    number[v] = static_cast<int>(own.nodes);
  }
  team.run(communities.size(), [&](std::size_t r) {
    Community& own = communities[r];
    std::stable_sort(own.visits.begin(), own.visits.end(), [&](std::uint32_t v, std::uint32_t w) {
      return visits.step[v] < visits.step[w];
    });
    std::map<std::uint32_t, double> present;
    for (const std::uint32_t v : own.visits) {
      ++present[visits.step[v]];
      for (std::size_t e = visits.first_end[v]; e < visits.first_end[v + 1]; ++e) {
        const Visits::End& end = visits.ends[e];
        if (end.partner < v || labels.of[end.partner] != r) continue;
        own.links.from.push_back(number[v]);
        own.links.to.push_back(number[end.partner]);
        own.links.step.push_back(static_cast<int>(visits.step[v]) + 1);
        own.links.weight.push_back(end.weight);
      }
    }
    double most = 0;
    for (const auto& [step, count] : present) most = std::max(most, count);
    own.scales = lay_windows(own.links, most);
  });
  std::vector<std::pair<const InnerLinks*, Window*>> tasks;
  for (Community& own : communities) {
    for (std::vector<Window>& windows : own.scales) {
      for (Window& window : windows) tasks.emplace_back(&own.links, &window);
    }
  }
  team.run(tasks.size(), [&](std::size_t task) {
    find_groups(*tasks[task].first, *tasks[task].second, seed, team.stop());
  });

  const std::size_t before = labels.count;
  for (std::size_t r = 0; r < before; ++r) {
    std::vector<Window>* best = nullptr;
    double most = 0;
    for (std::vector<Window>& windows : communities[r].scales) {
      double gain = 0;
      for (const Window& window : windows) gain += window.gain;
      if (gain <= most) continue;
      most = gain;
      best = &windows;
    }
    if (best != nullptr)
      relabel(visits, number, static_cast<Label>(r), communities[r], *best, labels);
  }
  return labels.count > before;
}

}  // namespace ntf
