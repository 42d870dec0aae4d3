// SPDX-License-Identifier: MIT
#pragma once

#include <span>

#include "nlpum/geometry.hpp"

namespace nlpum {

/// Stretches latitudes so that a patch sees true distances, and rows and columns stay straight.
///
/// That is Mercator's projection. It would bend a plane in degrees, so one even stretch serves
/// instead for points on such a plane, and for a band so narrow that it is true to 1%.
class Projection {
 public:
  explicit Projection(std::span<const Point> points);

  /// A degree of northing there, in degrees of latitude.
  [[nodiscard]] double shrinkage(double latitude) const;
  [[nodiscard]] double northing(double latitude) const;
  [[nodiscard]] double latitude(double northing) const;

  /// Throws if a y is no latitude.
  void apply(std::span<Point> points) const;

 private:
  double even_shrinkage_ = 0;  ///< 0 for Mercator's.
};

}  // namespace nlpum
