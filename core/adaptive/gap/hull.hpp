// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <vector>

#include "adaptive/common/stencil.hpp"
#include "index/point_tree.hpp"

namespace nlpum::adaptive {

/// A convex polygon that fits closely round the points. Beyond it the surface levels off.
class Hull {
 public:
  Hull(const PointTree& tree, double usual_radius);

  /// Points of the tree that lie farthest in some direction.
  [[nodiscard]] const std::vector<Point>& corners() const { return corners_; }

  /// The factor on the plate's rise over the rim surface. It is 1 within the hull, and beyond it
  /// falls as the inverse of the distance, so that a constant slope levels off.
  [[nodiscard]] double slope_factor(double x, double y) const;

 private:
  /// One side of the polygon. normal . (place - centre) - offset is the distance beyond it, in
  /// units of the length over which slopes die out there.
  struct Side {
    Vector normal;
    double offset;
  };

  Vector centre_;
  std::vector<Point> corners_;
  std::vector<Side> sides_;
};

/// The least-squares plane of the whole survey. Across points that lie on one line it is level.
struct Trend {
  Point mean;
  Vector slope;

  [[nodiscard]] double at(Vector place) const {
    return mean.z + slope.x * (place.x - mean.x) + slope.y * (place.y - mean.y);
  }
};

/// Fits a sample of the points together with the hull's corners, which ensure that the sample spans
/// the whole area.
Trend fit_trend(const PointTree& tree, std::span<const Point> corners);

}  // namespace nlpum::adaptive
