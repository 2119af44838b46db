#include "core/passes.h"

#include <algorithm>
#include <atomic>
#include <thread>

namespace ntf {

template <typename T>
Factors<T> Passes<T>::zeros(std::size_t rank) const {
  const std::size_t width = stride(rank);
  return {rank, Matrix<T>(layout_.nodes(), width),
          Matrix<T>(layout_.directed() ? layout_.nodes() : 0, width),
          Matrix<T>(layout_.slices(), width)};
}

template <typename T>
Factors<T> Passes<T>::random(std::size_t rank, Random& stream) const {
  Factors<T> factors = zeros(rank);
  for (Matrix<T>* const x : {&factors.a, &factors.b}) {
    for (std::size_t i = 0; i < x->rows(); ++i) {
      check();
      for (std::size_t r = 0; r < rank; ++r) (*x)(i, r) = static_cast<T>(stream.uniform());
    }
  }
  return factors;
}

template <typename T>
std::size_t Passes<T>::parts(std::size_t rows) {
  constexpr std::size_t kRowsPerPart = 1024;
  constexpr std::size_t kMaxParts = 256;
  return std::clamp<std::size_t>(rows / kRowsPerPart, 1, kMaxParts);
}

template <typename T>
void Passes<T>::for_rows(std::size_t rows,
                         const std::function<void(std::size_t, Range)>& visit) const {
  const std::size_t count = parts(rows);
  team_.run(count, [&](std::size_t part) { visit(part, Range(rows, part, count)); });
}

template <typename T>
void Passes<T>::clear(Matrix<T>& x) const {
  for_rows(x.rows(),
           [&](std::size_t, Range rows) { std::fill(x.row(rows.begin), x.row(rows.end), T{0}); });
}

template <typename T>
void Passes<T>::for_tiles(const std::function<void(std::size_t)>& visit) const {
  std::vector<std::atomic<std::size_t>> served(layout_.blocks());
  team_.run(layout_.tiles().size(), [&](std::size_t t) {
    const Tile& tile = layout_.tiles()[t];
    while (served[tile.block[0]] != tile.turn[0] || served[tile.block[1]] != tile.turn[1]) {
      team_.stop().check();
      std::this_thread::yield();
    }
    visit(t);
    ++served[tile.block[0]];
    if (tile.block[1] != tile.block[0]) ++served[tile.block[1]];
  });
}

template <typename T>
void Passes<T>::node_sums(const Matrix<T>& a, const Matrix<T>& b, const Matrix<T>& c,
                          Matrix<T>* left, Matrix<T>* right) const {
  Operands<T> operands{a.stride(), a.data(), b.data(), c.data()};
  if (left != nullptr) {
    clear(*left);
    operands.left_sum = left->data();
  }
  if (right != nullptr) {
    if (right != left) clear(*right);
    operands.right_sum = right->data();
  }
  for_tiles([&](std::size_t t) { kernels_.node_sums(layout_.tiles()[t], operands); });
}

template <typename T>
void Passes<T>::slice_sums(const Matrix<T>& a, const Matrix<T>& b, Matrix<T>& sums) {
  const std::vector<std::size_t>& groups = layout_.groups();
  partial_.resize(groups.size() - 2);
  team_.run(groups.size() - 1, [&](std::size_t g) {
    Matrix<T>& into = g == 0 ? sums : partial_[g - 1];
    if (into.stride() != a.stride()) into = Matrix<T>(sums.rows(), a.stride());
    into.zero();
    Operands<T> operands{a.stride(), a.data(), b.data()};
    operands.slice_sum = into.data();
    for (std::size_t t = groups[g]; t < groups[g + 1]; ++t) {
      team_.stop().check();
      kernels_.slice_sums(layout_.tiles()[t], operands);
    }
  });
  if (partial_.empty()) return;
  for_rows(sums.rows(), [&](std::size_t, Range rows) {
    for (std::size_t at = rows.begin * sums.stride(); at < rows.end * sums.stride(); ++at) {
      double total = sums.data()[at];
      for (const Matrix<T>& part : partial_) total += part.data()[at];
      sums.data()[at] = static_cast<T>(total);
    }
  });
}

template <typename T>
arma::mat Passes<T>::gram(const Matrix<T>& x, std::size_t rank) const {
  std::vector<arma::mat> pieces(parts(x.rows()));
  for_rows(x.rows(), [&](std::size_t part, Range rows) {
    pieces[part].zeros(rank, rank);
    kernels_.gram(x.row(rows.begin), {rows.size(), rank, x.stride()}, pieces[part].memptr());
  });
  for (std::size_t part = 1; part < pieces.size(); ++part) pieces[0] += pieces[part];
  return arma::symmatl(pieces[0]);
}

template <typename T>
void Passes<T>::rescale(Matrix<T>& x, const arma::vec& scale) const {
  for_rows(x.rows(), [&](std::size_t, Range rows) {
    for (std::size_t i = rows.begin; i < rows.end; ++i) {
      for (std::size_t r = 0; r < scale.n_elem; ++r) x(i, r) = static_cast<T>(x(i, r) * scale[r]);
    }
  });
}

template class Passes<float>;
template class Passes<double>;

}  // namespace ntf
