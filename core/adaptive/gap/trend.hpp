// SPDX-License-Identifier: MIT
#pragma once

#include <span>

#include "adaptive/common/stencil.hpp"
#include "index/point_tree.hpp"

namespace nlpum::adaptive {

/// The least-squares plane of the whole survey. Across points that lie on one line it is level.
struct Trend {
  Point mean;
  Vector slope;

  [[nodiscard]] double at(Vector place) const {
    return mean.z + slope.x * (place.x - mean.x) + slope.y * (place.y - mean.y);
  }
};

/// Fits a sample of the points, and the hull's corners, which span all that the points do.
Trend fit_trend(const PointTree& tree, std::span<const Point> corners);

}  // namespace nlpum::adaptive
