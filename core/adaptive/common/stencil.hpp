// SPDX-License-Identifier: MIT
#pragma once

#include <array>

#include "index/box.hpp"

namespace nlpum::adaptive {

/// The solver works in blocks of four rows: a plane takes three points, the heights add one row.
constexpr int kStencilSize = 38;
constexpr int kAnchors = 3;
/// Arrays over a stencil are padded with zeros to whole vectors.
constexpr int kSlots = (kStencilSize + 7) / 8 * 8;
using Column = std::array<double, kSlots>;

struct Vector {
  double x = 0;
  double y = 0;
};

/// How the points round a disc lie: all over, or along tracks or contours.
enum class Layout { kScattered, kLines };

/// The points that one patch is fitted to, in radii from its disc's centre.
///
/// The first three are anchors, which span the trend plane. Where the points span only a line or a
/// spot, the anchors that are missing repeat the first one and have no dual.
struct Stencil {
  int size = 0;
  Layout layout = Layout::kScattered;
  Column x{};
  Column y{};
  Column z{};  ///< Above `base`.
  double base = 0;
  Range heights;  ///< Of z.
  /// duals[a] . (p - first anchor) is the barycentric coordinate of p for anchor a + 1.
  std::array<Vector, 2> duals{};
  /// If the points came with their own noise: a typical standard deviation, else -1; and each
  /// point's variance over the square of that.
  double noise = -1;
  std::array<float, kStencilSize> noise_shares{};

  [[nodiscard]] double noise_share(int i) const { return noise < 0 ? 1 : noise_shares[i]; }
  [[nodiscard]] double radius_squared(int i) const { return square(x[i]) + square(y[i]); }
  [[nodiscard]] double distance_squared(int i, int j) const {
    return square(x[i] - x[j]) + square(y[i] - y[j]);
  }
  /// What is left to judge a fit by, once the plane is taken out.
  [[nodiscard]] int freedom() const { return size - kAnchors; }
  [[nodiscard]] bool spans_plane() const { return duals[1].x != 0 || duals[1].y != 0; }
};

}  // namespace nlpum::adaptive
