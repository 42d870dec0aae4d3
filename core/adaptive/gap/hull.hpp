// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <vector>

#include "adaptive/common/stencil.hpp"
#include "adaptive/input/indexed_input.hpp"

namespace nlpum::adaptive {

/// A convex polygon that fits closely round the points. Beyond it the surface levels off.
class Hull {
 public:
  Hull(const IndexedInput& input, double usual_radius);

  /// Points and vertices of breaklines that lie farthest in some direction.
  [[nodiscard]] const std::vector<Point>& corners() const { return corners_; }

  /// The factor on the surface's rise over the rim surface. It is 1 within the hull, and beyond it
  /// falls as the inverse of the distance, so that a constant slope levels off.
  [[nodiscard]] double slope_factor(double x, double y) const;
  /// How far within the hull the place lies. It is negative beyond.
  [[nodiscard]] double depth(Vector place) const;
  /// Whether slope_factor() is 1 all over the box.
  [[nodiscard]] bool holds(const Box& box) const;
  /// A range of x in which slope_factor() is 1 on the row at y.
  [[nodiscard]] Range inside(double y) const;

 private:
  /// One side of the polygon. normal . (place - centre) - offset is the distance beyond it, in
  /// units of the length over which slopes die out there.
  struct Side {
    Vector normal;
    double offset;
    double length;
  };

  Vector centre_;
  double margin_;
  std::vector<Point> corners_;
  std::vector<Side> sides_;
};

}  // namespace nlpum::adaptive
