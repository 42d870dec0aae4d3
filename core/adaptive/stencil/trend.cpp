// SPDX-License-Identifier: MIT
#include "adaptive/stencil/trend.hpp"

#include "adaptive/stencil/constants.hpp"

namespace nlpum::adaptive {

Trend fit_trend(std::span<const Point> points) {
  const Point first = points.front();
  const auto count = static_cast<double>(points.size());
  Point shift;
  for (const Point& point : points) {
    shift = {shift.x + (point.x - first.x) / count, shift.y + (point.y - first.y) / count,
             shift.z + (point.z - first.z) / count};
  }
  const Point mean{first.x + shift.x, first.y + shift.y, first.z + shift.z};
  const double side = measure(points, 1).box.side();
  if (side == 0) {
    return {mean, {}};
  }
  double xx = 0;
  double xy = 0;
  double yy = 0;
  Vector rise;
  for (const Point& point : points) {
    const double x = (point.x - mean.x) / side;
    const double y = (point.y - mean.y) / side;
    xx += x * x;
    xy += x * y;
    yy += y * y;
    rise = {rise.x + x * (point.z - mean.z), rise.y + y * (point.z - mean.z)};
  }
  const double determinant = xx * yy - xy * xy;
  if (determinant < square(kThinnestTriangle * (xx + yy))) {
    const double scale = 1 / (square(xx + yy) * side);
    return {mean, {scale * (xx * rise.x + xy * rise.y), scale * (xy * rise.x + yy * rise.y)}};
  }
  const double scale = 1 / (determinant * side);
  return {mean, {scale * (yy * rise.x - xy * rise.y), scale * (xx * rise.y - xy * rise.x)}, true};
}

}  // namespace nlpum::adaptive
