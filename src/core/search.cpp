#include "core/search.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace ntf {
namespace {

struct Link {
  std::size_t from;
  std::size_t to;
  std::size_t slice;
};

class Search {
 public:
  Search(const Context& context, Loss<float>& loss, Random& random, Descent& descent,
         std::size_t limit)
      : passes_(context), loss_(loss), random_(random), descent_(descent), limit_(limit) {}

  Factors<float> run(std::size_t rank) {
    constexpr double kRough = 2e-3;  // Tolerances: enough to choose merges, and to compare optima.
    constexpr double kFine = 3e-4;
    constexpr int kPatience = 2;
    const std::size_t wide = rank + spare_components(rank);
    Factors<float> best;
    double best_loss = std::numeric_limits<double>::infinity();
    int failures = 0;
    do {
      Factors<float> trial = best.rank == 0 ? passes_.random(wide, random_) : grow(best, wide);
      settle(trial, kRough);
      while (trial.rank > rank) merge(trial, choose_merge(trial));
      trial = passes_.convert(trial, rank);
      const double loss = settle(trial, kFine);
      if (!(best_loss - loss > kFine * loss_.scale(loss) + loss_.noise(loss))) ++failures;
      if (loss < best_loss || best.rank == 0) {
        best = std::move(trial);
        best_loss = loss;
      }
    } while (failures < kPatience && descent_.iterations() < limit_);
    return best;
  }

 private:
  double settle(Factors<float>& factors, double tolerance) {
    return descent_.run(loss_, factors, tolerance, limit_).loss;
  }

  // The costs are estimates, made before the other components adjust. Blurring them lets different
  // starts settle close calls differently.
  Merge choose_merge(const Factors<float>& factors) {
    constexpr double kBlur = 0.25;
    std::vector<double> blur(factors.rank);
    for (double& factor : blur) factor = 1 + kBlur * random_.uniform();
    const std::vector<Merge> all = loss_.merges(factors);
    return *std::min_element(all.begin(), all.end(), [&](const Merge& x, const Merge& y) {
      return x.cost * blur[x.second] < y.cost * blur[y.second];
    });
  }

  // The worst explained of a few random links.
  Link draw_link(const Factors<float>& factors) {
    constexpr int kDraws = 4;
    const Tensor& tensor = passes_.layout().tensor();
    Link worst{};
    double lowest = std::numeric_limits<double>::infinity();
    for (int draw = 0; draw < kDraws; ++draw) {
      const std::size_t e = random_.below(tensor.links());
      const std::size_t pair = tensor.pair_of_link(e);
      Link link{tensor.node_of_pair(pair), static_cast<std::size_t>(tensor.partner[pair]),
                passes_.layout().compact_slice(static_cast<std::size_t>(tensor.slice[e]))};
      if (!tensor.directed && random_.below(2) == 0) std::swap(link.from, link.to);
      double model = 0;
      for (std::size_t r = 0; r < factors.rank; ++r) {
        model += factors.a(link.from, r) * factors.right()(link.to, r) * factors.c(link.slice, r);
      }
      if (draw == 0 || model / tensor.value_at(e) < lowest) {
        lowest = model / tensor.value_at(e);
        worst = link;
      }
    }
    return worst;
  }

  // A new component starts as the neighbourhood of a link: every other one over all of time, for
  // lasting groups, and the rest mostly in the link's own slice, for gatherings.
  Factors<float> grow(const Factors<float>& factors, std::size_t rank) {
    const std::size_t added = rank - factors.rank;
    Factors<float> probe = passes_.zeros(added);
    const auto slices = static_cast<float>(probe.c.rows());
    for (std::size_t r = 0; r < added; ++r) {
      const Link link = draw_link(factors);
      probe.a(link.from, r) = 1;
      if (probe.directed()) probe.b(link.to, r) = 1;
      for (std::size_t k = 0; k < probe.c.rows(); ++k) probe.c(k, r) = 1 / slices;
      if (r % 2 == 1) probe.c(link.slice, r) = 1;
    }
    Factors<float> seeds = passes_.zeros(added);
    passes_.node_sums(probe.a, probe.right(), probe.c, &seeds.a,
                      probe.directed() ? &seeds.b : &seeds.a);
    Factors<float> grown = passes_.convert(factors, rank);
    const auto place = [&](const Matrix<float>& seed, const Matrix<float>& centre,
                           Matrix<float>& into) {
      passes_.for_rows(seed.rows(), [&](std::size_t, Range rows) {
        for (std::size_t i = rows.begin; i < rows.end; ++i) {
          for (std::size_t r = 0; r < added; ++r) {
            into(i, factors.rank + r) = seed(i, r) + centre(i, r) / slices;
          }
        }
      });
    };
    place(seeds.a, probe.a, grown.a);
    place(seeds.b, probe.b, grown.b);
    loss_.loosen(grown);
    return grown;
  }

  void merge(Factors<float>& factors, const Merge& plan) const {
    const std::size_t last = --factors.rank;
    const auto apply = [&](Matrix<float>& x, const std::array<double, 2>& weight) {
      passes_.for_rows(x.rows(), [&](std::size_t, Range rows) {
        for (std::size_t i = rows.begin; i < rows.end; ++i) {
          x(i, plan.first) =
              static_cast<float>(weight[0] * x(i, plan.first) + weight[1] * x(i, plan.second));
          x(i, plan.second) = x(i, last);
          x(i, last) = 0;
        }
      });
    };
    apply(factors.a, plan.a);
    apply(factors.b, plan.b);
    apply(factors.c, plan.c);
  }

  Passes<float> passes_;
  Loss<float>& loss_;
  Random& random_;
  Descent& descent_;
  std::size_t limit_;
};

}  // namespace

std::size_t spare_components(std::size_t rank) { return std::clamp<std::size_t>(rank / 4, 5, 32); }

Factors<float> search(const Context& context, Loss<float>& loss, std::size_t rank, Random& random,
                      Descent& descent, std::size_t limit) {
  return Search(context, loss, random, descent, limit).run(rank);
}

}  // namespace ntf
