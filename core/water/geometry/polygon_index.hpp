// SPDX-License-Identifier: MIT
#pragma once

#include <array>

#include "water/geometry/polygon.hpp"

namespace nlpum::water {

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
  PolygonIndex() = default;
  /// Distances are taken after x and y have been multiplied by `scale`.
  PolygonIndex(std::span<const Line> rings, const Point& scale, double range);

  /// It holds every place that is inside or within range.
  [[nodiscard]] const adaptive::Box& box() const { return box_; }
  /// False only for a place that is neither.
  [[nodiscard]] bool may_reach(double x, double y) const {
    return adaptive::square((x - disc_.x) * scale_.x) +
                   adaptive::square((y - disc_.y) * scale_.y) <=
               adaptive::square(disc_.radius) &&
           box_.holds(x, y);
  }
  [[nodiscard]] Position locate(double x, double y) const;
  /// Takes the z of each vertex of the rings, in order.
  void set_heights(std::span<const Point> vertices);

 private:
  static constexpr int kLanes = 4;
  using Lanes = std::array<float, kLanes>;

  /// A few sides, from a leaf's centre, laid out for vector instructions.
  struct Pack {
    Lanes from_x;
    Lanes from_y;
    Lanes to_x;
    Lanes to_y;
    Lanes inverse;  ///< Of the squared length.
    Lanes centre;   ///< 1 if the centre is on its left, -1 if not, and 0 if it only fills a lane.
    std::array<int, kLanes> sides;
  };

  struct Node {
    Point centre;
    bool is_inside = false;  ///< Whether the centre is.
    int first_child = 0;     ///< Of four, or 0 in a leaf.
    int first_pack = 0;      ///< A leaf has the sides that are within range of it.
    int pack_count = 0;
  };

  void split(int node, std::span<const int> sides, double half_width, double range);
  void make_leaf(Node& node, std::span<const int> sides);
  [[nodiscard]] bool crosses_odd(std::span<const int> sides, const Point& from,
                                 const Point& to) const;

  adaptive::Box box_;
  adaptive::Disc disc_;  ///< It does so too. Its radius is scaled.
  Point scale_;
  std::vector<Point> vertices_;  ///< Scaled, and from the box's corner.
  std::vector<Node> nodes_;
  std::vector<Pack> packs_;
};

}  // namespace nlpum::water
