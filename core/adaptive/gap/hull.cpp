// SPDX-License-Identifier: MIT
#include "adaptive/gap/hull.hpp"

#include <cmath>
#include <numbers>
#include <vector>

#include "adaptive/gap/constants.hpp"

namespace nlpum::adaptive {
namespace {

/// Finds the point that lies farthest along a direction.
struct ExtremeSearch {
  const PointTree& tree;
  Vector centre;
  Vector direction;
  /// A point must be farther than the best by this much. Otherwise every point along a straight
  /// edge would have to be read.
  double slack;
  const Point* best = tree.points().data();
  double reach = along(best->x, best->y);

  [[nodiscard]] double along(double x, double y) const {
    return direction.x * (x - centre.x) + direction.y * (y - centre.y);
  }
  [[nodiscard]] double along(const Box& box) const {
    return along(direction.x > 0 ? box.x.high : box.x.low,
                 direction.y > 0 ? box.y.high : box.y.low);
  }

  void visit(const Node& node) {
    if (along(node.box) <= reach + slack) {
      return;
    }
    tree.trim();
    if (node.is_leaf()) {
      for (const Point& point : tree.points(node)) {
        if (along(point.x, point.y) > reach + slack) {
          best = &point;
          reach = along(point.x, point.y);
        }
      }
      return;
    }
    const std::span<const Node> children = tree.children(node);
    // Visiting the likelier children first only saves time. This order does not depend on rounding.
    const bool backwards = direction.y > -0.01;
    for (std::size_t i = 0; i < children.size(); ++i) {
      visit(children[backwards ? children.size() - 1 - i : i]);
    }
  }
};

}  // namespace

Hull::Hull(const PointTree& tree, double usual_radius)
    : centre_{tree.root().box.x.middle(), tree.root().box.y.middle()} {
  const double slack = 0.00137 * usual_radius;
  const auto extreme = [&](Vector direction) {
    ExtremeSearch search{tree, centre_, direction, slack};
    search.visit(tree.root());
    return search;
  };
  std::vector<Vector> normals;
  for (int i = 0; i < kHullDirections; ++i) {
    const double angle = 0.0731 + 2 * std::numbers::pi * i / kHullDirections;
    normals.push_back({std::cos(angle), std::sin(angle)});
    corners_.push_back(*extreme(normals.back()).best);
  }
  // The edges between the corners, and how far the points stay from the middle of each.
  std::vector<double> bays(kHullDirections);
  for (int i = 0; i < kHullDirections; ++i) {
    const Point& from = corners_[i];
    const Point& to = corners_[(i + 1) % kHullDirections];
    if (const double length = std::hypot(to.x - from.x, to.y - from.y); length > 0) {
      normals.push_back({(to.y - from.y) / length, (from.x - to.x) / length});
      double bay = 0;
      for (const double fraction : {0.25, 0.5, 0.75}) {
        bay = std::max(
            bay, tree.nearest(std::lerp(from.x, to.x, fraction), std::lerp(from.y, to.y, fraction))
                     .distance_squared);
      }
      bays.push_back(std::sqrt(bay));
    }
  }
  for (const Vector normal : normals) {
    double bay = 0;
    for (std::size_t i = 0; i < normals.size(); ++i) {
      const double cosine = std::max(normal.x * normals[i].x + normal.y * normals[i].y, 0.0);
      bay = std::max(bay, bays[i] * square(square(square(cosine))));
    }
    const double length = kLevellingRadii * usual_radius + bay;
    sides_.push_back(
        {{normal.x / length, normal.y / length}, (extreme(normal).reach + slack) / length});
  }
}

double Hull::slope_factor(double x, double y) const {
  double sum = 0;
  for (const Side& side : sides_) {
    const double beyond =
        side.normal.x * (x - centre_.x) + side.normal.y * (y - centre_.y) - side.offset;
    sum += square(square(std::max(beyond, 0.0)));
  }
  return sum > 0 ? 1 / std::sqrt(std::sqrt(1 + sum)) : 1;
}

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
