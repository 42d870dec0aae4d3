// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "adaptive/common/stencil.hpp"

namespace nlpum::adaptive {

/// Rises from 0 at `from` to 1 at `to`, with no crease at either.
inline double smooth_step(double value, double from, double to) {
  const double t = std::clamp((value - from) / (to - from), 0.0, 1.0);
  return t * t * (3 - 2 * t);
}

/// Leaves the value alone within `free`, and bends it smoothly to stay within `margin` of that.
/// A hard clamp would leave a crease round a flat top.
inline double soft_clamp(double value, const Range& free, double margin) {
  const double inside = std::clamp(value, free.low, free.high);
  const double excess = (value - inside) / margin;
  return excess == 0 ? value : inside + margin * excess / std::sqrt(1 + excess * excess);
}

/// The i-th of `count` places on a golden-angle spiral, which covers the unit disc evenly from the
/// centre outward.
inline Vector golden_spiral(int i, int count) {
  const double radius = std::sqrt((i + 0.5) / count);
  const double angle = i * std::numbers::pi * (3 - std::sqrt(5.0));
  return {radius * std::cos(angle), radius * std::sin(angle)};
}

/// A positive definite system of up to kMost unknowns. Only the upper triangle is read.
template <int kMost>
struct SmallSystem {
  std::array<std::array<double, kMost>, kMost> matrix;
  std::array<double, kMost> values;

  /// Replaces the right-hand side in `values` by the solution, and overwrites the matrix. Returns
  /// false if the matrix is not positive definite.
  [[nodiscard]] bool solve(int size) {
    for (int i = 0; i < size; ++i) {
      if (!(matrix[i][i] > 0)) {
        return false;
      }
      matrix[i][i] = 1 / matrix[i][i];
      for (int j = i + 1; j < size; ++j) {
        const double factor = matrix[i][j] * matrix[i][i];
        for (int k = j; k < size; ++k) {
          matrix[j][k] -= factor * matrix[i][k];
        }
        values[j] -= factor * values[i];
      }
    }
    for (int i = size - 1; i >= 0; --i) {
      for (int k = i + 1; k < size; ++k) {
        values[i] -= matrix[i][k] * values[k];
      }
      values[i] *= matrix[i][i];
    }
    return true;
  }
};

}  // namespace nlpum::adaptive
