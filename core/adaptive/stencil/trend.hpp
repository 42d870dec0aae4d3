// SPDX-License-Identifier: MIT
#pragma once

#include <span>

#include "adaptive/common/stencil.hpp"

namespace nlpum::adaptive {

/// A least-squares plane. Across points that lie on one line it is level.
struct Trend {
  Point mean;
  Vector slope;
  bool is_determined = false;  ///< Whether the points span a plane.

  [[nodiscard]] double at(Vector place) const {
    return mean.z + slope.x * (place.x - mean.x) + slope.y * (place.y - mean.y);
  }
};

/// Needs at least one point.
Trend fit_trend(std::span<const Point> points);

}  // namespace nlpum::adaptive
