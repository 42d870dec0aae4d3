// SPDX-License-Identifier: MIT
#pragma once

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

  /// 1 within the hull. Beyond it this falls as the inverse of the distance, so that a slope that
  /// is multiplied by it comes to a level.
  [[nodiscard]] double slope_share(double x, double y) const;

 private:
  /// The distance beyond the side, over the length in which slopes die out there, is
  /// normal . (place - centre) - offset.
  struct Side {
    Vector normal;
    double offset;
  };

  Vector centre_;
  std::vector<Point> corners_;
  std::vector<Side> sides_;
};

}  // namespace nlpum::adaptive
