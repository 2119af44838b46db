#include "core/counts/sample.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>
#include <random>
#include <tuple>
#include <utility>

namespace ntf::negbin {
namespace {

// A binary link that falls where its pair has one is drawn again. After this many such draws in a
// row, the pair is taken to fill the slices in which it meets.
constexpr int kRedraws = 64;
constexpr std::size_t kNoRow = std::numeric_limits<std::size_t>::max();

// Weights that change, and are drawn from in proportion. Sums are made anew and never subtracted
// from, so that a weight of 0 is never drawn.
class Urn {
 public:
  explicit Urn(const std::size_t size) : size_(size), sums_(2 * size + 2, 0) {}

  double total() const { return sums_[1]; }
  void set(const std::size_t item, const double weight) {
    std::size_t at = size_ + item;
    sums_[at] = weight;
    for (at /= 2; at > 0; at /= 2) sums_[at] = sums_[2 * at] + sums_[2 * at + 1];
  }
  std::size_t draw(Random& random) const {
    double rest = random.uniform() * total();
    std::size_t at = 1;
    while (at < size_) {
      at *= 2;
      if (rest >= sums_[at] && sums_[at + 1] > 0) rest -= sums_[at++];
    }
    return at - size_;
  }

 private:
  std::size_t size_;
  std::vector<double> sums_;
};

class Sampler {
 public:
  Sampler(const Process& process, const Random& random, const StopFlag& stop)
      : process_(process), random_(random), stop_(stop), row_(process.slices, kNoRow) {
    const std::size_t components = process.intensity.size() / process.slices;
    before_.assign(components, std::vector<double>(process.slices + 1, 0));
    for (std::size_t r = 0; r < components; ++r) {
      const double* const first = &process.intensity[r * process.slices];
      std::partial_sum(first, first + process.slices, before_[r].begin() + 1);
    }
    std::vector<const Tenure*> sorted;
    sorted.reserve(process.spells.size());
    for (const Tenure& spell : process.spells) sorted.push_back(&spell);
    std::stable_sort(sorted.begin(), sorted.end(), [](const Tenure* a, const Tenure* b) {
      return std::tie(a->component, a->begin) < std::tie(b->component, b->begin);
    });
    of_component_.resize(components);
    for (const Tenure* spell : sorted) of_component_[spell->component].push_back(spell);
    for (const int side : {0, 1}) {
      of_node_[side].resize(process.nodes);
      for (const Tenure* spell : sorted) {
        if (spell->loading[side] > 0) of_node_[side][spell->node].push_back(spell);
      }
    }
  }

  Drawn draw() {
    for (std::size_t r = 0; r < of_component_.size(); ++r) draw_episodes(r);
    std::sort(episodes_.begin(), episodes_.end());
    for (std::size_t i = 0; i < episodes_.size();) {
      stop_.check();
      const std::pair<int, int> pair = episodes_[i];
      double total = 0;
      for (; i < episodes_.size() && episodes_[i] == pair; ++i) total += episode_links();
      list_pieces(pair);
      const std::size_t first = drawn_.contacts.size();
      if (process_.binary) {
        place_apart(pair, total);
      } else {
        place_in_lumps(pair, total);
      }
      for (std::size_t at = first; at < drawn_.contacts.size(); ++at) {
        row_[drawn_.contacts[at].slice] = kNoRow;
      }
    }
    return std::move(drawn_);
  }

 private:
  // The slices [begin, end) in which the pair in hand shares a component.
  struct Piece {
    int component;
    int begin;
    int end;
    double loadings;
    double up_to;  // The pair's shape in this piece and the earlier ones.
  };

  double exponential() { return -std::log1p(-random_.uniform()); }

  // The logarithmic distribution is a mixture of geometric ones (Kemp 1981).
  double episode_links() {
    const double stay = -std::expm1(-process_.recurrence * random_.uniform());
    return stay < 1 ? 1 + std::floor(exponential() / -std::log(stay)) : 1;
  }

  // Between two changes of its members, a component's episodes are a Poisson process whose ends are
  // drawn by loading. Those of a node with itself are left out.
  void draw_episodes(const std::size_t r) {
    const std::vector<const Tenure*>& spells = of_component_[r];
    std::vector<std::tuple<int, bool, std::size_t>> changes;
    for (std::size_t i = 0; i < spells.size(); ++i) {
      changes.emplace_back(spells[i]->begin, true, i);
      changes.emplace_back(spells[i]->end, false, i);
    }
    std::sort(changes.begin(), changes.end());
    std::array<Urn, 2> urns{Urn(spells.size()), Urn(spells.size())};
    int since = 0;
    for (const auto& [slice, enters, i] : changes) {
      const double pairs = urns[0].total() * urns[1].total() / (process_.directed ? 1 : 2);
      double rest = process_.recurrence * pairs * (before_[r][slice] - before_[r][since]);
      while (rest > 0 && (rest -= exponential()) > 0) {
        stop_.check();
        const int from = spells[urns[0].draw(random_)]->node;
        const int to = spells[urns[1].draw(random_)]->node;
        if (from == to) continue;
        const bool in_order = process_.directed || from < to;
        episodes_.emplace_back(in_order ? from : to, in_order ? to : from);
      }
      since = slice;
      for (const int side : {0, 1}) urns[side].set(i, enters ? spells[i]->loading[side] : 0);
    }
  }

  void list_pieces(const std::pair<int, int> pair) {
    const std::vector<const Tenure*>& one = of_node_[0][pair.first];
    const std::vector<const Tenure*>& other = of_node_[1][pair.second];
    pieces_.clear();
    double shape = 0;
    for (std::size_t a = 0, b = 0; a < one.size() && b < other.size();) {
      const Tenure& x = *one[a];
      const Tenure& y = *other[b];
      const int begin = std::max(x.begin, y.begin);
      const int end = std::min(x.end, y.end);
      const std::vector<double>& before = before_[x.component];
      if (x.component == y.component && before[end] > before[begin]) {
        const double loadings = x.loading[0] * y.loading[1];
        shape += loadings * (before[end] - before[begin]);
        pieces_.push_back({x.component, begin, end, loadings, shape});
      }
      ++(std::tie(x.component, x.end) < std::tie(y.component, y.end) ? a : b);
    }
  }

  int draw_slice() {
    const double shape = random_.uniform() * pieces_.back().up_to;
    const Piece& piece = *std::partition_point(
        pieces_.begin(), pieces_.end() - 1, [&](const Piece& each) { return each.up_to <= shape; });
    const double* const before = before_[piece.component].data();
    const double top = before[piece.end];
    const double least = std::nextafter(before[piece.begin], top);
    const double at = std::max(least, top - random_.uniform() * (top - before[piece.begin]));
    const double* const end = std::lower_bound(before + piece.begin + 1, before + piece.end, at);
    return static_cast<int>(end - before) - 1;
  }

  void add(const std::pair<int, int> pair, const int slice, const double count) {
    if (row_[slice] == kNoRow) {
      row_[slice] = drawn_.contacts.size();
      drawn_.contacts.push_back({pair.first, pair.second, slice, 0});
    }
    drawn_.contacts[row_[slice]].count += count;
  }

  void place_apart(const std::pair<int, int> pair, double total) {
    for (int misses = 0; total > 0 && misses < kRedraws; ++misses) {
      const int slice = draw_slice();
      if (row_[slice] != kNoRow) continue;
      add(pair, slice, 1);
      misses = -1;
      --total;
    }
    drawn_.unplaced += total;
  }

  // The urn's lumps, by breaking a stick: one count, and a beta-binomial share of the others.
  void place_in_lumps(const std::pair<int, int> pair, const double total) {
    std::minstd_rand engine(random_.below(std::minstd_rand::modulus));
    for (auto rest = static_cast<std::int64_t>(std::min(total, 0x1p53)); rest > 0;) {
      const double share = -std::expm1(-exponential() / process_.spread);
      const std::int64_t lump =
          1 + std::binomial_distribution<std::int64_t>(rest - 1, share)(engine);
      add(pair, draw_slice(), static_cast<double>(lump));
      rest -= lump;
    }
  }

  const Process& process_;
  Random random_;
  const StopFlag& stop_;
  std::vector<std::vector<double>> before_;  // By component and slice: the intensity before it.
  std::vector<std::vector<const Tenure*>> of_component_;
  std::array<std::vector<std::vector<const Tenure*>>, 2> of_node_;  // By component, then by time.
  std::vector<std::pair<int, int>> episodes_;
  std::vector<Piece> pieces_;
  std::vector<std::size_t> row_;  // By slice: the contact that the pair in hand has there.
  Drawn drawn_;
};

}  // namespace

Drawn draw_contacts(const Process& process, Random random, const StopFlag& stop) {
  return Sampler(process, random, stop).draw();
}

}  // namespace ntf::negbin
