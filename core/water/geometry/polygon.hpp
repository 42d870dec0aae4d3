// SPDX-License-Identifier: MIT
#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "base/extent.hpp"

namespace nlpum::water {

inline double distance(const Point& from, const Point& to) {
  return std::sqrt(adaptive::square(to.x - from.x) + adaptive::square(to.y - from.y));
}

/// Positive if the vertices run anticlockwise. The last need not repeat the first.
double signed_area(std::span<const Point> ring);
/// Of an outer ring and its holes.
double area_of(std::span<const Line> rings);
double perimeter_of(std::span<const Line> rings);

/// The rings, with vertices added so that no side is longer than `step`. `aspect` is the length of
/// a unit of x in those of y.
std::vector<Line> densified(std::span<const Line> rings, double step, double aspect = 1);

/// Where a place lies in relation to a polygon.
struct Position {
  bool is_inside = false;
  double distance = HUGE_VAL;  ///< To the outline. It is exact only within the index's range.
  int side = 0;                ///< The nearest, by the number of its first vertex in all the rings.
  double z = 0;                ///< Of the nearest place on it.
};

/// A quadtree over the sides of a polygon. A place is inside if an odd number of rings go round it,
/// so rings may run either way and cross themselves.
class PolygonIndex {
 public:
  /// Distances are taken after x and y have been multiplied by `scale`.
  PolygonIndex(std::span<const Line> rings, const Point& scale, double range);

  /// It holds every place that is inside or within range.
  [[nodiscard]] const adaptive::Box& box() const { return box_; }
  [[nodiscard]] Position locate(double x, double y) const;
  /// Takes the z of each vertex of the rings, in order.
  void set_heights(std::span<const Point> vertices);

 private:
  struct Node {
    Point centre;
    bool is_inside = false;  ///< Whether the centre is.
    int first_child = 0;     ///< Of four, or 0 in a leaf.
    std::vector<int> sides;  ///< Of a leaf: those within range of it.
  };

  void split(int node, double half_width, double range);
  [[nodiscard]] bool crosses_odd(std::span<const int> sides, const Point& from,
                                 const Point& to) const;

  adaptive::Box box_;
  Point scale_;
  std::vector<Point> vertices_;  ///< Scaled, and from the box's corner.
  std::vector<Node> nodes_;
};

}  // namespace nlpum::water
