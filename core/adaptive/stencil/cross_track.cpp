// SPDX-License-Identifier: MIT
#include "adaptive/stencil/cross_track.hpp"

#include <array>
#include <cmath>

#include "adaptive/stencil/constants.hpp"

namespace nlpum::adaptive {
namespace {

/// The points at least `offset` from `origin` along the unit normal.
struct HalfPlane {
  Point origin;
  double normal_x;
  double normal_y;
  double offset;

  [[nodiscard]] bool holds(double x, double y) const {
    return (x - origin.x) * normal_x + (y - origin.y) * normal_y >= offset;
  }
  [[nodiscard]] bool meets(const Box& box) const {
    return holds(normal_x > 0 ? box.x.high : box.x.low, normal_y > 0 ? box.y.high : box.y.low);
  }
};

void find_nearest(const PointTree& tree, const Node& node, const Disc& disc, const HalfPlane& side,
                  PointTree::Neighbour& best) {
  if (!side.meets(node.box) || node.box.nearest_squared(disc.x, disc.y) >= best.distance_squared) {
    return;
  }
  tree.trim();
  for (const Node& child : tree.children(node)) {
    find_nearest(tree, child, disc, side, best);
  }
  for (const Point& point : node.is_leaf() ? tree.points(node) : std::span<const Point>()) {
    const double distance = square(point.x - disc.x) + square(point.y - disc.y);
    if (distance < best.distance_squared && side.holds(point.x, point.y)) {
      best = {distance, &point};
    }
  }
}

const Point* nearest_in(const PointTree& tree, const Disc& disc, const HalfPlane& side) {
  const double whole = tree.root().box.farthest_squared(disc.x, disc.y);
  PointTree::Neighbour best{square(disc.radius), nullptr};
  while (best.point == nullptr && best.distance_squared <= whole) {
    best.distance_squared *= 64;
    find_nearest(tree, tree.root(), disc, side, best);
  }
  return best.point;
}

}  // namespace

void add_cross_track_points(const PointTree& tree, const Disc& disc, std::size_t most,
                            std::vector<const Point*>& chosen,
                            const std::function<bool(const Point&)>& may_use) {
  const Point& first = *chosen.front();
  const double dx = chosen.back()->x - first.x;
  const double dy = chosen.back()->y - first.y;
  const double length = std::sqrt(dx * dx + dy * dy);
  if (length == 0) {
    return;
  }
  const std::array sides{
      HalfPlane{first, -dy / length, dx / length, kTrackHalfWidth * disc.radius},
      HalfPlane{first, dy / length, -dx / length, kTrackHalfWidth * disc.radius}};
  for (const Point* point : chosen) {
    if (sides[0].holds(point->x, point->y) || sides[1].holds(point->x, point->y)) {
      return;
    }
  }
  std::size_t added = 0;
  for (const HalfPlane& side : sides) {
    if (const Point* found = nearest_in(tree, disc, side); found != nullptr && may_use(*found)) {
      chosen.push_back(found);
      ++added;
    }
  }
  if (chosen.size() > most) {
    chosen.erase(chosen.begin() + static_cast<std::ptrdiff_t>(most - added),
                 chosen.end() - static_cast<std::ptrdiff_t>(added));
  }
}

}  // namespace nlpum::adaptive
