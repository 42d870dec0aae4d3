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
  Vector centre;
  Vector direction;
  /// A point must be farther than the best by this much. Otherwise every point along a straight
  /// edge would have to be read.
  double slack;
  const Point* best;
  double reach = along(best->x, best->y);

  [[nodiscard]] double along(double x, double y) const {
    return direction.x * (x - centre.x) + direction.y * (y - centre.y);
  }
  [[nodiscard]] double along(const Box& box) const {
    return along(direction.x > 0 ? box.x.high : box.x.low,
                 direction.y > 0 ? box.y.high : box.y.low);
  }

  void visit(const PointTree& tree, const Node& node) {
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
      visit(tree, children[backwards ? children.size() - 1 - i : i]);
    }
  }
};

}  // namespace

Hull::Hull(const IndexedInput& input, double usual_radius)
    : centre_{input.box().x.middle(), input.box().y.middle()}, margin_(kHullMargin * usual_radius) {
  const double slack = 0.00137 * usual_radius;
  const auto extreme = [&](Vector direction) {
    ExtremeSearch search{centre_, direction, slack, input.tree().points().data()};
    for (const PointTree& tree : input.trees()) {
      search.visit(tree, tree.root());
    }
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
            bay, input.nearest(std::lerp(from.x, to.x, fraction), std::lerp(from.y, to.y, fraction))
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
    sides_.push_back({{normal.x / length, normal.y / length},
                      (extreme(normal).reach + margin_) / length,
                      length});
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

double Hull::depth(Vector place) const {
  double least = HUGE_VAL;
  for (const Side& side : sides_) {
    const double along =
        side.normal.x * (place.x - centre_.x) + side.normal.y * (place.y - centre_.y);
    least = std::min(least, (side.offset - along) * side.length);
  }
  return least - margin_;
}

bool Hull::holds(const Box& box) const {
  return std::ranges::all_of(
      std::array{inside(box.y.low), inside(box.y.high)},
      [&](const Range& row) { return row.low <= box.x.low && box.x.high <= row.high; });
}

Range Hull::inside(double y) const {
  Range inside{-HUGE_VAL, HUGE_VAL};
  for (const Side& side : sides_) {
    // The room is a little less than the true one, to allow for rounding.
    const double room = side.offset - side.normal.y * (y - centre_.y) - 1e-3;
    if (side.normal.x > 0) {
      inside.high = std::min(inside.high, centre_.x + room / side.normal.x);
    } else if (side.normal.x < 0) {
      inside.low = std::max(inside.low, centre_.x + room / side.normal.x);
    } else if (room < 0) {
      return {};
    }
  }
  return inside;
}

}  // namespace nlpum::adaptive
