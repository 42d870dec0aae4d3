// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/gap/lattice.hpp"

namespace nlpum::adaptive {

/// The coefficients of a bicubic B-spline, one on each node of a block.
using Spline = BlockArray<double>;

/// The weights of four nodes in a row, at the share `t` of the way from the second to the third.
inline std::array<double, 4> cubic_weights(double t) {
  constexpr double kSixth = 1.0 / 6;
  const double s = 1 - t;
  return {kSixth * s * s * s, 4 * kSixth + t * t * (t / 2 - 1), 4 * kSixth + s * s * (s / 2 - 1),
          kSixth * t * t * t};
}

/// `place` is in node spacings from the first node, and more than one node inside the border.
template <class Number>
double spline_value(const BlockArray<Number>& spline, Vector place) {
  const int column = static_cast<int>(place.x);
  const int row = static_cast<int>(place.y);
  const std::array across = cubic_weights(place.x - column);
  const std::array down = cubic_weights(place.y - row);
  const Number* const first = &spline[(row - 1) * kBlockSide + column - 1];
  std::array<double, 4> sums{};
  for (int j = 0; j < 4; ++j) {
    for (int i = 0; i < 4; ++i) {
      sums[i] += down[j] * first[j * kBlockSide + i];
    }
  }
  return (across[0] * sums[0] + across[2] * sums[2]) + (across[1] * sums[1] + across[3] * sums[3]);
}

/// A spline in half the room: a plane in doubles, which keeps planes exact, and the rest in floats.
class PackedSpline {
 public:
  /// `relief` is the range of the heights, which must be above 0.
  PackedSpline(const Spline& spline, double relief)
      : level_(spline.front()),
        slope_{(spline[kBlockSide - 1] - level_) / (kBlockSide - 1),
               (spline[kBlockNodes - kBlockSide] - level_) / (kBlockSide - 1)},
        relief_(relief) {
    const double scale = 1 / relief;
    for (int row = 0, node = 0; row < kBlockSide; ++row) {
      for (int column = 0; column < kBlockSide; ++column, ++node) {
        rest_[node] = static_cast<float>(scale * (spline[node] - plane(column, row)));
      }
    }
  }

  [[nodiscard]] double coefficient(int column, int row) const {
    return plane(column, row) + relief_ * rest_[row * kBlockSide + column];
  }
  [[nodiscard]] double value(Vector place) const {
    return plane(place.x, place.y) + relief_ * spline_value(rest_, place);
  }

 private:
  [[nodiscard]] double plane(double x, double y) const {
    return level_ + (slope_.x * x + slope_.y * y);
  }

  double level_;
  Vector slope_;
  double relief_;
  BlockArray<float> rest_;
};

}  // namespace nlpum::adaptive
