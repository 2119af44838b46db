// Every kind of tensor under least squares and Poisson, on every vector path and with each way of
// using threads.
#include <cmath>
#include <cstdio>
#include <functional>
#include <limits>
#include <numeric>
#include <vector>

#include "core/data/pair_sums.h"
#include "core/starts/starts.h"
#include "driver.h"
#include "network.h"

namespace {

using Watch = std::function<void(const ntf::Progress&)>;

struct Job {
  ntf::Settings settings;
  std::vector<ntf::Start> starts{{Planted::kGroups, 1}};
  ntf::Resources resources;
  const ntf::KernelSet* kernels = ntf::supported_kernels().front();
};

// Least squares by each solver, and Poisson.
std::vector<Job> jobs(std::size_t iterations, double smooth = 0) {
  std::vector<Job> all(3);
  all[1].settings.model.solver = ntf::Solver::kPivoting;
  all[2].settings.model.poisson = true;
  for (Job& job : all) {
    job.settings.model.smooth = smooth;
    job.settings.max_iterations = iterations;
    job.settings.tolerance = 1e-5;
  }
  return all;
}

// With `watch`, another thread looks on, as R's does.
ntf::Results fit(const Planted& network, const Job& job, const Watch& watch = nullptr) {
  ntf::Results results;
  ntf::Progress progress;
  const auto work = [&](ntf::StopFlag& stop) {
    ntf::Team team(job.resources.threads, stop);
    const ntf::Layout layout(network.tensor(), job.settings.model.smooth > 0,
                             !job.settings.model.poisson, team);
    expect(layout.blocks() > 1 || network.tensor().links() < 200000, "a large tensor is tiled");
    results = ntf::fit_starts(layout, *job.kernels, job.settings, job.starts, job.resources, stop,
                              progress);
  };
  ntf::supervise(work, [&] {
    if (watch) watch(progress);
  });
  for (const ntf::Diagnostics& start : results.diagnostics) {
    expect(std::isfinite(start.loss) && start.iterations > 0, "a start ends with a finite loss");
  }
  expect(results.diagnostics.size() == job.starts.size(), "every start is reported");
  return results;
}

std::vector<double> losses(const ntf::Results& results) {
  std::vector<double> all;
  for (const ntf::Diagnostics& start : results.diagnostics) all.push_back(start.loss);
  return all;
}

void sum_pairs(const ntf::Tensor& tensor) {
  const ntf::StopFlag stop;
  std::vector<double> weight(tensor.pairs());
  ntf::aggregate_pairs(tensor, weight.data(), stop);
  expect(std::accumulate(weight.begin(), weight.end(), 0.0) > 0, "the pairs have weight");
  std::vector<int> community(tensor.nodes, 1);
  community.back() = 0;
  const std::vector<int> member(tensor.nodes, 1);
  std::vector<double> share(tensor.nodes);
  for (const bool sent : {true, false}) {
    ntf::share_to_members(tensor, community.data(), member.data(), sent, share.data(), stop);
    expect(std::abs(share[1] - 1) < 1e-9, "all links go to members when everyone is one");
  }
}

void fit_each_model(const Plan& plan) {
  const Planted network(plan);
  sum_pairs(network.tensor());
  for (const double smooth : {0.0, 0.5}) {
    for (Job job : jobs(40, smooth)) {
      for (const ntf::KernelSet* kernels : ntf::supported_kernels()) {
        job.kernels = kernels;
        fit(network, job);
      }
    }
  }
}

void fit_each_tensor() {
  std::puts("Fits: direction x weights x mask x smoothing x solver x vector path");
  for (const bool directed : {false, true}) {
    for (const auto weights : {ntf::Weights::kBinary, ntf::Weights::kCount, ntf::Weights::kSum}) {
      for (const bool masked : {false, true}) {
        fit_each_model({23, 13, 900, directed, weights, masked});
      }
    }
  }
}

// The kernels are specialised by the number of vectors in a row, and have a general form beyond.
void fit_each_width() {
  const Planted network({});
  for (const ntf::KernelSet* kernels : ntf::supported_kernels()) {
    std::printf("Fits: narrow and wide rows on the %s path\n", kernels->name);
    for (Job job : jobs(2)) {
      job.kernels = kernels;
      job.settings.init = ntf::Init::kRandom;
      job.starts = {{1, 1}, {2, 1}, {5, 1}, {8, 1}, {9, 1}, {16, 1}, {17, 1}, {33, 1}};
      if (job.settings.model.solver == ntf::Solver::kHals) job.starts.push_back({70, 1});
      fit(network, job);
    }
  }
}

void fit_from_given() {
  std::puts("Fits: from given factors");
  for (const bool directed : {false, true}) {
    const Plan plan{23, 13, 900, directed};
    const Planted network(plan);
    const std::vector<double> nodes(plan.nodes * Planted::kGroups, 0.5);
    const std::vector<double> slices(plan.slices * Planted::kGroups, 0.5);
    for (Job job : jobs(10)) {
      job.settings.init = ntf::Init::kGiven;
      job.settings.given = {Planted::kGroups, nodes.data(), directed ? nodes.data() : nullptr,
                            slices.data()};
      fit(network, job);
    }
  }
}

void share_threads(const Planted& network, Job job, ntf::Resources resources) {
  const std::vector<double> alone = losses(fit(network, job));
  job.resources = resources;
  expect(losses(fit(network, job)) == alone, "threads do not change the result");
}

// Only the exception can end these starts.
void cancel(const Planted& network, Job job, ntf::Resources resources) {
  struct Interrupt {};
  job.settings.tolerance = 0;
  job.settings.max_iterations = std::numeric_limits<int>::max();
  job.starts = {{2, 1}, {3, 1}, {3, 2}};
  job.resources = resources;
  try {
    fit(network, job, [](const ntf::Progress& progress) {
      if (progress.iterations > 0) throw Interrupt();
    });
  } catch (const Interrupt&) {
    return;
  }
  expect(false, "an interrupt reaches the caller");
}

void list_weights() {
  std::puts("Tensors: weights that are listed to be summed later");
  const Planted listed({23, 13, 900, false, ntf::Weights::kListed});
  const Planted summed({23, 13, 900, false, ntf::Weights::kSum});
  expect(listed.tensor().pairs() == summed.tensor().pairs() &&
             listed.tensor().links() > summed.tensor().links(),
         "listed weights are not merged");
}

void thread_over_starts() {
  std::puts("Threads: over starts, and cancelled");
  const Planted network({23, 13, 900, true, ntf::Weights::kCount, true});
  for (Job job : jobs(30)) {
    job.starts = {{2, 1}, {2, 2}, {3, 1}, {3, 2}, {3, 3}, {4, 1}};
    share_threads(network, job, {3, 3});
    cancel(network, job, {3, 3});
  }
}

void thread_inside_fits(const Plan& plan, double smooth) {
  const Planted network(plan);
  std::printf("Threads: inside fits of %zu links, and cancelled\n", network.tensor().links());
  expect(network.tensor().links() > 200000, "the tensor is large enough for tiles");
  sum_pairs(network.tensor());
  for (Job job : jobs(4, smooth)) {
    // The search is the same for both solvers of least squares.
    if (job.settings.model.solver == ntf::Solver::kPivoting) job.settings.init = ntf::Init::kRandom;
    share_threads(network, job, {3, 1});
    cancel(network, job, {4, 2});
  }
}

}  // namespace

void exercise_fits() {
  fit_each_tensor();
  fit_each_width();
  fit_from_given();
  list_weights();
  thread_over_starts();
  // Many nodes with short pairs, and few nodes with long ones.
  thread_inside_fits({20000, 30, 230000}, 0);
  thread_inside_fits({150, 900, 230000, true, ntf::Weights::kSum, true}, 0.5);
}
