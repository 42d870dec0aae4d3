// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <vector>

namespace nlpum::values {

/// A symmetric positive definite matrix, of which the lower triangle is set. factor() turns it into
/// L, where the matrix was L L'.
class Cholesky {
 public:
  explicit Cholesky(std::size_t size) : size_(size), cells_(size * size) {}

  double& operator()(std::size_t row, std::size_t column) { return cells_[row * size_ + column]; }
  double operator()(std::size_t row, std::size_t column) const {
    return cells_[row * size_ + column];
  }

  void factor() {
    // Keeps a pivot that is lost to rounding above 0.
    constexpr double kLeastPivot = 1e-14;
    for (std::size_t i = 0; i < size_; ++i) {
      double* const own = &cells_[i * size_];
      for (std::size_t j = 0; j <= i; ++j) {
        const double* const other = &cells_[j * size_];
        const double rest = own[j] - std::inner_product(own, own + j, other, 0.0);
        own[j] = j < i ? rest / other[j] : std::sqrt(std::max(rest, kLeastPivot * own[j]));
      }
    }
  }

  /// Divides by L, and returns the sum of the squares of the result.
  double forward(std::span<double> vector) const {
    double squares = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      const double* const own = &cells_[i * size_];
      vector[i] = (vector[i] - std::inner_product(own, own + i, vector.begin(), 0.0)) / own[i];
      squares += vector[i] * vector[i];
    }
    return squares;
  }

  /// Divides by L'.
  void backward(std::span<double> vector) const {
    for (std::size_t i = size_; i-- > 0;) {
      vector[i] /= (*this)(i, i);
      for (std::size_t j = 0; j < i; ++j) vector[j] -= (*this)(i, j) * vector[i];
    }
  }

 private:
  std::size_t size_;
  std::vector<double> cells_;
};

}  // namespace nlpum::values
