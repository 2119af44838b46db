// Logarithms of gamma functions and of long products. std::lgamma is not safe in threads.
#ifndef NTFNET_CORE_COUNTS_SPECIAL_H
#define NTFNET_CORE_COUNTS_SPECIAL_H

#include <cmath>

namespace ntf::negbin {

// From here on, three terms of Stirling's series are exact to 3e-10.
constexpr double kStirlingFrom = 8;

inline double stirling_tail(const double inverse) {
  const double square = inverse * inverse;
  return inverse * (1.0 / 12 - square * (1.0 / 360 - square / 1260));
}

inline double log_gamma(double x) {
  constexpr double kHalfLogTwoPi = 0.9189385332046727;
  double product = 1;
  while (x < kStirlingFrom) product *= x++;
  return (x - 0.5) * std::log(x) - x + kHalfLogTwoPi + stirling_tail(1 / x) - std::log(product);
}

// log Gamma(s + y) - log Gamma(s) is log(product) + rest, so that a caller can multiply many
// products and take one logarithm. `slope` and `curvature` are its derivatives in log s.
struct Rising {
  // In line, the derivatives that a caller leaves unused cost nothing.
  [[gnu::always_inline]] Rising(const double s, double y) {
    double x = s;
    double first = 0;  // The derivatives of `product` in s.
    double second = 0;
    const bool few = y <= kStirlingFrom + 4;  // Multiplying out is then quicker than logarithms.
    while (y >= 1 && (few || x < kStirlingFrom)) {
      second = second * x + 2 * first;
      first = first * x + product;
      product *= x++;
      --y;
    }
    const double inverse = 1 / product;
    double digamma = first * inverse;
    double trigamma = second * inverse - digamma * digamma;
    if (y > 0) {
      while (x < kStirlingFrom) {
        const double low = 1 / x;
        const double high = 1 / (x + y);
        product *= x++ * high;
        digamma += low - high;
        trigamma += high * high - low * low;
      }
      const double low = 1 / x;
      const double high = 1 / (x + y);
      const double growth = y < x / 16 ? std::log1p(y * low) : std::log(1 + y * low);
      rest =
          (x - 0.5) * growth + y * (std::log(x + y) - 1) + stirling_tail(high) - stirling_tail(low);
      digamma += growth + (low - high) * (0.5 + (low + high) / 12);
      trigamma += (high - low) * (1 + (low + high) / 2);
    }
    slope = s * digamma;
    curvature = slope + s * s * trigamma;
  }

  double log() const { return std::log(product) + rest; }

  double product = 1;
  double rest = 0;
  double slope = 0;
  double curvature = 0;
};

// x log(x / y), and 0 unless both are positive.
inline double log_ratio(const double x, const double y) {
  return x > 0 && y > 0 ? x * std::log(x / y) : 0;
}

// A sum of logarithms, which takes one only when its product nears the range of a double.
class LogSum {
 public:
  void multiply(const double factor) {
    product_ *= factor;
    if (product_ > 0x1p300 || product_ < 0x1p-300) {
      sum_ += std::log(product_);
      product_ = 1;
    }
  }
  void multiply(const double factor, const double power) {
    if (power == 1) {
      multiply(factor);
    } else {
      sum_ += power * std::log(factor);
    }
  }
  void add(const double logarithm) { sum_ += logarithm; }
  void add(const LogSum& other) {
    multiply(other.product_);
    sum_ += other.sum_;
  }
  double value() const { return product_ == 1 ? sum_ : sum_ + std::log(product_); }

 private:
  double product_ = 1;
  double sum_ = 0;
};

}  // namespace ntf::negbin

#endif
