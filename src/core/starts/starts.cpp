#include "core/starts/starts.h"

#include <algorithm>
#include <mutex>
#include <numeric>
#include <utility>

namespace ntf {
namespace {

// Whole starts share threads best, unless there are too few of them to keep every thread busy to
// the end. A tensor of one block is too small for threads inside a fit.
std::size_t count_in_flight(const Layout& layout, std::size_t starts, Resources resources) {
  constexpr std::size_t kStartsPerThread = 4;
  const std::size_t useful_inside = std::max<std::size_t>(1, layout.blocks() / 4);
  const std::size_t least = (resources.threads + useful_inside - 1) / useful_inside;
  const std::size_t wanted = std::max(least, starts / kStartsPerThread);
  const std::size_t count = std::min({wanted, starts, resources.threads, resources.in_flight});
  return std::max<std::size_t>(count, 1);
}

}  // namespace

Results fit_starts(const Layout& layout, const KernelSet& kernels, const Settings& settings,
                   const std::vector<Start>& starts, Resources resources, StopFlag& stop,
                   Progress& progress) {
  const std::size_t in_flight = count_in_flight(layout, starts.size(), resources);
  const std::size_t inside = layout.blocks() > 1 ? resources.threads / in_flight : 1;
  // The costly starts go first, so that no thread is left with one at the end.
  std::vector<std::size_t> order(starts.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t x, std::size_t y) { return starts[x].rank > starts[y].rank; });

  const Mask mask(layout);
  Results results;
  results.diagnostics.resize(starts.size());
  const auto standing = [&](std::size_t index) {
    return std::make_pair(results.diagnostics[index].loss, index);
  };
  std::mutex mutex;
  Team(in_flight, stop).run(starts.size(), [&](std::size_t task) {
    const std::size_t index = order[task];
    Team team(inside, stop);
    Fit fit = fit_start({layout, mask, kernels, team}, settings, starts[index], progress);
    const std::lock_guard<std::mutex> lock(mutex);
    results.diagnostics[index] = std::move(fit.diagnostics);
    const auto [entry, first] = results.best.try_emplace(starts[index].rank);
    if (first || standing(index) < standing(entry->second.index)) {
      entry->second = {index, std::move(fit.factors)};
    }
    ++progress.starts;
  });
  if (!settings.check_all) {
    Team team(layout.blocks() > 1 ? resources.threads : 1, stop);
    for (const auto& [rank, best] : results.best) {
      results.diagnostics[best.index].core_consistency =
          core_consistency({layout, mask, kernels, team}, best.factors);
    }
  }
  return results;
}

}  // namespace ntf
