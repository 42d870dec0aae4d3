// SPDX-License-Identifier: MIT
#pragma once

#include <array>

#include "base/extent.hpp"
#include "nlpum/geometry.hpp"

namespace nlpum::adaptive {

/// The number of points in a full stencil. The solver works in blocks of four rows, and has one row
/// for each point but the three anchors and one for the heights.
constexpr int kStencilSize = 38;
constexpr int kAnchors = 3;
/// Arrays over a stencil are padded with zeros to whole vectors.
constexpr int kSlots = (kStencilSize + 7) / 8 * 8;
/// One value for each point of a stencil.
using Column = std::array<double, kSlots>;

struct Vector {
  double x = 0;
  double y = 0;
};

/// Twice the area of the triangle; positive if it turns left.
inline double turn(Vector a, Vector b, Vector c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

inline double distance_squared(Vector a, Vector b) { return square(a.x - b.x) + square(a.y - b.y); }

/// The points that one patch is fitted to. Positions are in radii from the centre of its disc.
///
/// The first three points are the anchors, which define the trend plane. If the points span only a
/// line or one position, the missing anchors repeat the first one and their duals are zero.
struct Stencil {
  int size = 0;
  /// How many points a fault or a breakline kept out of it.
  int hidden = 0;
  /// Whether they hid all points, so that they had to be ignored.
  bool is_blind = false;
  bool has_vertices = false;  ///< Whether some of its points are those of breaklines.
  Column x{};
  Column y{};
  Column z{};  ///< Above `base`.
  double base = 0;
  /// The range of z.
  Range heights;
  /// duals[a] . (p - first anchor) is the barycentric coordinate of p for anchor a + 1.
  std::array<Vector, 2> duals{};
  /// If the points have their own noise, `noise` is its mean standard deviation and the ratios are
  /// each point's variance over the square of that. Otherwise `noise` is -1.
  double noise = -1;
  std::array<float, kStencilSize> noise_ratios{};

  [[nodiscard]] double noise_ratio(int i) const { return noise < 0 ? 1 : noise_ratios[i]; }
  [[nodiscard]] double radius_squared(int i) const { return square(x[i]) + square(y[i]); }
  [[nodiscard]] double distance_squared(int i, int j) const {
    return square(x[i] - x[j]) + square(y[i] - y[j]);
  }
  /// The degrees of freedom that remain after the plane is fitted.
  [[nodiscard]] int freedom() const { return size - kAnchors; }
  [[nodiscard]] bool spans_plane() const { return duals[1].x != 0 || duals[1].y != 0; }
};

/// The disc and the viewpoint of one patch. The patch uses only the points, and contributes only to
/// the places, that no fault hides from its viewpoint.
struct Site {
  Disc disc;
  Vector viewpoint{disc.x, disc.y};
  /// A point that the patch must not use, for leave-one-out validation.
  const Point* left_out = nullptr;
  int points = -1;  ///< How many the disc holds, if that is known.
};

}  // namespace nlpum::adaptive
