// SPDX-License-Identifier: MIT
#pragma once

#include <utility>

#include "nlpum/surface.hpp"

namespace nlpum::channel {

/// Finds the points by the distance to them, so that they need not be in memory. Its places have
/// their x multiplied by `x_scale`, which gives longitudes the scale of latitudes. Thread-safe.
class Survey {
 public:
  Survey(Surface distances, double x_scale) : distances_(std::move(distances)), x_scale_(x_scale) {}

  [[nodiscard]] std::vector<double> sample(const Surface& surface, const Line& places) const;
  [[nodiscard]] std::vector<double> distances(const Line& places) const {
    return sample(distances_, places);
  }
  [[nodiscard]] double distance(const Point& place) const { return distances({place})[0]; }
  /// The position of the nearest point, to within `precision`.
  [[nodiscard]] Point nearest(Point place, double precision) const;

 private:
  Surface distances_;
  double x_scale_;
};

}  // namespace nlpum::channel
