// SPDX-License-Identifier: MIT
#include "adaptive/gap/trend.hpp"

#include <vector>

namespace nlpum::adaptive {
namespace {

constexpr std::size_t kTrendSamples = 512;
/// Points in a strip thinner than this, for its length, say nothing about the slope across it.
constexpr double kThinnestStrip = 1e-3;

}  // namespace

Trend fit_trend(const PointTree& tree, std::span<const Point> corners) {
  std::vector<Point> points(corners.begin(), corners.end());
  for (std::size_t i = 0; i < kTrendSamples; ++i) {
    points.push_back(tree.sample(2 * i + 1, 2 * kTrendSamples));
  }
  const Point first = points.front();
  const auto count = static_cast<double>(points.size());
  Point shift;
  for (const Point& point : points) {
    shift = {shift.x + (point.x - first.x) / count, shift.y + (point.y - first.y) / count,
             shift.z + (point.z - first.z) / count};
  }
  const Point mean{first.x + shift.x, first.y + shift.y, first.z + shift.z};
  const double side = tree.root().box.side();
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
  if (determinant < square(kThinnestStrip * (xx + yy))) {
    const double scale = 1 / (square(xx + yy) * side);
    return {mean, {scale * (xx * rise.x + xy * rise.y), scale * (xy * rise.x + yy * rise.y)}};
  }
  const double scale = 1 / (determinant * side);
  return {mean, {scale * (yy * rise.x - xy * rise.y), scale * (xx * rise.y - xy * rise.x)}};
}

}  // namespace nlpum::adaptive
