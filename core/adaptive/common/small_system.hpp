// SPDX-License-Identifier: MIT
#pragma once

#include <array>

namespace nlpum::adaptive {

/// A positive definite system of up to kMost unknowns. Only the upper triangle is read.
template <int kMost>
struct SmallSystem {
  std::array<std::array<double, kMost>, kMost> matrix;
  std::array<double, kMost> values;

  /// Turns the right-hand side in `values` into the solution, and spoils the matrix.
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
