// The kernels' one source. Each kernels_<path>.cpp includes it after defining NTFNET_TARGET and
// NTFNET_VECTOR_BYTES. Everything here has internal linkage, so that the linker cannot hand code
// for one path to another.
#ifndef NTFNET_CORE_KERNELS_IMPL_H
#define NTFNET_CORE_KERNELS_IMPL_H

#include <algorithm>
#include <cstdint>

#include "core/kernels.h"

#define NTFNET_INLINE NTFNET_TARGET __attribute__((always_inline)) inline
#define NTFNET_UNROLL _Pragma("GCC unroll 8")

namespace ntf {
namespace {  // NOLINT(cert-dcl59-cpp)

template <typename T>
struct Simd {
  typedef T Vector __attribute__((vector_size(NTFNET_VECTOR_BYTES), may_alias));
  static constexpr std::size_t kLanes = NTFNET_VECTOR_BYTES / sizeof(T);

  NTFNET_INLINE static Vector* at(T* x) { return reinterpret_cast<Vector*>(x); }
  NTFNET_INLINE static const Vector* at(const T* x) { return reinterpret_cast<const Vector*>(x); }
  NTFNET_INLINE static Vector clip(Vector x) { return x > Vector{} ? x : Vector{}; }
};

// A row of N vectors. With N known, the loops unroll and the row stays in registers; N = 0 is
// the general case, for longer rows.
template <typename T, std::size_t N>
struct Row : Simd<T> {
  static constexpr std::size_t kCapacity = N > 0 ? N : kMaxStride / Simd<T>::kLanes;

  NTFNET_INLINE static std::size_t vectors(std::size_t stride) {
    return N > 0 ? N : stride / Simd<T>::kLanes;
  }
  NTFNET_INLINE static void prefetch(const T* row, std::size_t stride) {
    NTFNET_UNROLL
    for (std::size_t at = 0; at < stride; at += 64 / sizeof(T)) __builtin_prefetch(row + at);
  }
};

template <template <typename, std::size_t> class Kernel, typename T, typename... Args>
auto by_width(std::size_t stride, const Args&... args) {
  switch (stride / Simd<T>::kLanes) {
    case 1:
      return Kernel<T, 1>::run(args...);
    case 2:
      return Kernel<T, 2>::run(args...);
    case 3:
      return Kernel<T, 3>::run(args...);
    case 4:
      return Kernel<T, 4>::run(args...);
    case 5:
      return Kernel<T, 5>::run(args...);
    case 6:
      return Kernel<T, 6>::run(args...);
    case 7:
      return Kernel<T, 7>::run(args...);
    case 8:
      return Kernel<T, 8>::run(args...);
    default:
      return Kernel<T, 0>::run(args...);
  }
}

template <typename T, std::size_t N>
struct NodeSums {
  using R = Row<T, N>;
  using Vector = typename Simd<T>::Vector;

  NTFNET_TARGET static void run(const Tile& tile, const Operands<T> x) {
    const std::size_t n = R::vectors(x.stride);
    const std::size_t stride = n * R::kLanes;
    const bool prefetch = tile.prefetch;
    const std::uint32_t* from = tile.from;
    const std::uint32_t* to = tile.to;
    const std::uint32_t* slice = tile.slice;
    const double* value = tile.value;
    for (const Run run : tile.runs) {
      for (const std::uint32_t* const end = from + run.pairs; from != end; ++from, ++to) {
        if (prefetch) {
          if (x.left_sum != nullptr) {
            R::prefetch(x.right + to[kLookAhead] * stride, stride);
            R::prefetch(x.left_sum + from[kLookAhead] * stride, stride);
          }
          if (x.right_sum != nullptr) {
            R::prefetch(x.left + from[kLookAhead] * stride, stride);
            R::prefetch(x.right_sum + to[kLookAhead] * stride, stride);
          }
        }
        Vector w[R::kCapacity];
        NTFNET_UNROLL
        for (std::size_t v = 0; v < n; ++v) w[v] = Vector{};
        const std::uint32_t* const last = slice + run.length;
        if (value == nullptr) {
          do {
            const Vector* const c = R::at(x.slices + *slice * stride);
            NTFNET_UNROLL
            for (std::size_t v = 0; v < n; ++v) w[v] += c[v];
          } while (++slice != last);
        } else {
          do {
            const Vector* const c = R::at(x.slices + *slice * stride);
            const auto weight = static_cast<T>(*value++);
            NTFNET_UNROLL
            for (std::size_t v = 0; v < n; ++v) w[v] += weight * c[v];
          } while (++slice != last);
        }
        const std::size_t i = *from * stride;
        const std::size_t j = *to * stride;
        if (x.left_sum != nullptr) {
          NTFNET_UNROLL
          for (std::size_t v = 0; v < n; ++v)
            R::at(x.left_sum + i)[v] += w[v] * R::at(x.right + j)[v];
        }
        if (x.right_sum != nullptr) {
          NTFNET_UNROLL
          for (std::size_t v = 0; v < n; ++v)
            R::at(x.right_sum + j)[v] += w[v] * R::at(x.left + i)[v];
        }
      }
    }
  }
};

template <typename T, std::size_t N>
struct SliceSums {
  using R = Row<T, N>;
  using Vector = typename Simd<T>::Vector;

  NTFNET_TARGET static void run(const Tile& tile, const Operands<T> x) {
    const std::size_t n = R::vectors(x.stride);
    const std::size_t stride = n * R::kLanes;
    const bool prefetch = tile.prefetch;
    const std::uint32_t* from = tile.from;
    const std::uint32_t* to = tile.to;
    const std::uint32_t* slice = tile.slice;
    const double* value = tile.value;
    for (const Run run : tile.runs) {
      for (const std::uint32_t* const end = from + run.pairs; from != end; ++from, ++to) {
        if (prefetch) {
          R::prefetch(x.left + from[kLookAhead] * stride, stride);
          R::prefetch(x.right + to[kLookAhead] * stride, stride);
        }
        const Vector* const a = R::at(x.left + *from * stride);
        const Vector* const b = R::at(x.right + *to * stride);
        Vector w[R::kCapacity];
        NTFNET_UNROLL
        for (std::size_t v = 0; v < n; ++v) w[v] = a[v] * b[v];
        const std::uint32_t* const last = slice + run.length;
        if (value == nullptr) {
          do {
            Vector* const sum = R::at(x.slice_sum + *slice * stride);
            NTFNET_UNROLL
            for (std::size_t v = 0; v < n; ++v) sum[v] += w[v];
          } while (++slice != last);
        } else {
          do {
            Vector* const sum = R::at(x.slice_sum + *slice * stride);
            const auto weight = static_cast<T>(*value++);
            NTFNET_UNROLL
            for (std::size_t v = 0; v < n; ++v) sum[v] += weight * w[v];
          } while (++slice != last);
        }
      }
    }
  }
};

template <typename T, std::size_t N>
struct CoreSums {
  using R = Row<T, N>;
  using Vector = typename Simd<T>::Vector;

  NTFNET_TARGET static void run(const Tensor& tensor, const Range rows, const Operands<T> x,
                                const std::size_t rank, T* const scratch, T* const core) {
    const std::size_t n = R::vectors(x.stride);
    const std::size_t stride = n * R::kLanes;
    const std::size_t last_pair = tensor.pairs() - 1;
    for (std::size_t i = rows.begin; i < rows.end; ++i) {
      std::fill_n(scratch, rank * stride, T{0});
      for (int p = tensor.row_start[i]; p < tensor.row_start[i + 1]; ++p) {
        const std::size_t ahead = std::min(static_cast<std::size_t>(p) + 4, last_pair);
        R::prefetch(x.right + static_cast<std::size_t>(tensor.partner[ahead]) * stride, stride);
        Vector w[R::kCapacity];
        NTFNET_UNROLL
        for (std::size_t v = 0; v < n; ++v) w[v] = Vector{};
        for (int e = tensor.pair_start[p]; e < tensor.pair_start[p + 1]; ++e) {
          const Vector* const c =
              R::at(x.slices + static_cast<std::size_t>(tensor.slice[e]) * stride);
          const T weight = tensor.value_at(static_cast<std::size_t>(e));
          NTFNET_UNROLL
          for (std::size_t v = 0; v < n; ++v) w[v] += weight * c[v];
        }
        const T* const b = x.right + static_cast<std::size_t>(tensor.partner[p]) * stride;
        for (std::size_t q = 0; q < rank; ++q) {
          const T weight = b[q];
          NTFNET_UNROLL
          for (std::size_t v = 0; v < n; ++v) R::at(scratch + q * stride)[v] += weight * w[v];
        }
      }
      for (std::size_t r = 0; r < rank; ++r) {
        const T weight = x.left[i * stride + r];
        if (weight == 0) continue;
        Vector* const face = R::at(core + r * rank * stride);
        for (std::size_t v = 0; v < rank * n; ++v) face[v] += weight * R::at(scratch)[v];
      }
    }
  }
};

template <typename T>
void node_sums(const Tile& tile, const Operands<T>& x) {
  by_width<NodeSums, T>(x.stride, tile, x);
}

template <typename T>
void slice_sums(const Tile& tile, const Operands<T>& x) {
  by_width<SliceSums, T>(x.stride, tile, x);
}

inline void core_sums(const Tensor& tensor, Range rows, const Operands<double>& x, std::size_t rank,
                      double* scratch, double* core) {
  by_width<CoreSums, double>(x.stride, tensor, rows, x, rank, scratch, core);
}

// Sums over short stretches in T and over the stretches in double, which keeps the loss, a small
// difference of such sums, accurate in single precision. Only blocks that reach the upper
// triangle are computed.
template <typename T>
NTFNET_TARGET void gram(const T* x, const Shape shape, double* result) {
  using S = Simd<T>;
  using Vector = typename S::Vector;
  constexpr std::size_t kStretch = 128;
  constexpr std::size_t kHeight = S::kLanes < 8 ? S::kLanes : 8;
  for (std::size_t first = 0; first < shape.rows; first += kStretch) {
    const std::size_t last = std::min(first + kStretch, shape.rows);
    for (std::size_t r = 0; r < shape.rank; r += kHeight) {
      for (std::size_t s = r / S::kLanes * S::kLanes; s < shape.rank; s += S::kLanes) {
        Vector sum[kHeight] = {};
        for (std::size_t i = first; i < last; ++i) {
          const T* const row = x + i * shape.stride;
          const Vector part = *S::at(row + s);
          NTFNET_UNROLL
          for (std::size_t h = 0; h < kHeight; ++h) sum[h] += row[r + h] * part;
        }
        alignas(Vector) T block[kHeight * S::kLanes];
        NTFNET_UNROLL
        for (std::size_t h = 0; h < kHeight; ++h) S::at(block)[h] = sum[h];
        const std::size_t width = std::min(S::kLanes, shape.rank - s);
        for (std::size_t h = 0; h < kHeight && r + h < shape.rank; ++h) {
          double* const into = result + (r + h) * shape.rank + s;
          for (std::size_t l = 0; l < width; ++l) into[l] += block[h * S::kLanes + l];
        }
      }
    }
  }
}

// The coordinates of one row depend on each other, so the vectors run across rows here: a batch
// of rows is transposed, swept and transposed back.
template <typename T>
NTFNET_TARGET void descend(const T* x, T* m, const Shape shape, const T* h, const T damping,
                           const int sweeps) {
  using S = Simd<T>;
  using Vector = typename S::Vector;
  constexpr std::size_t kChains = 4;
  constexpr std::size_t kBatch = kChains * S::kLanes;
  alignas(Vector) T y[kMaxStride * kBatch];
  alignas(Vector) T target[kMaxStride * kBatch];
  const std::size_t rank = shape.rank;
  for (std::size_t first = 0; first < shape.rows; first += kBatch) {
    const std::size_t rows = std::min(kBatch, shape.rows - first);
    if (rows < kBatch) {
      std::fill_n(y, rank * kBatch, T{0});
      std::fill_n(target, rank * kBatch, T{0});
    }
    for (std::size_t i = 0; i < rows; ++i) {
      const std::size_t row = (first + i) * shape.stride;
      for (std::size_t r = 0; r < rank; ++r) {
        y[r * kBatch + i] = x[row + r];
        target[r * kBatch + i] = m[row + r];
      }
    }
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      for (std::size_t r = 0; r < rank; ++r) {
        const T* const column = h + r * rank;
        if (!(column[r] > 0)) continue;  // A component that has died has no say in the loss.
        Vector* const now = S::at(y + r * kBatch);
        Vector* const goal = S::at(target + r * kBatch);
        const T pull = damping * column[r];
        Vector slope[kChains];
        NTFNET_UNROLL
        for (std::size_t v = 0; v < kChains; ++v) {
          if (sweep == 0) goal[v] += pull * now[v];
          slope[v] = goal[v] - pull * now[v];
        }
        for (std::size_t s = 0; s < rank; ++s) {
          NTFNET_UNROLL
          for (std::size_t v = 0; v < kChains; ++v)
            slope[v] -= column[s] * S::at(y + s * kBatch)[v];
        }
        const T step = 1 / (column[r] + pull);
        NTFNET_UNROLL
        for (std::size_t v = 0; v < kChains; ++v) now[v] = S::clip(now[v] + step * slope[v]);
      }
    }
    for (std::size_t i = 0; i < rows; ++i) {
      for (std::size_t r = 0; r < rank; ++r) m[(first + i) * shape.stride + r] = y[r * kBatch + i];
    }
  }
}

template <typename T>
NTFNET_TARGET void extrapolate(const T* x, T* previous, const std::size_t size, const T momentum) {
  using S = Simd<T>;
  for (std::size_t v = 0; v < size / S::kLanes; ++v) {
    const typename S::Vector now = S::at(x)[v];
    S::at(previous)[v] = S::clip(now + momentum * (now - S::at(previous)[v]));
  }
}

template <typename T>
constexpr Kernels<T> make_kernels() {
  return {Simd<T>::kLanes, node_sums<T>, slice_sums<T>, gram<T>, descend<T>, extrapolate<T>};
}

constexpr KernelSet make_kernel_set(const char* name) {
  return {name, make_kernels<float>(), make_kernels<double>(), core_sums};
}

}  // namespace
}  // namespace ntf

#endif
