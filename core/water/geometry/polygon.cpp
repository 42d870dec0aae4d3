// SPDX-License-Identifier: MIT
#include "water/geometry/polygon.hpp"

#include <algorithm>
#include <utility>

namespace nlpum::water {
namespace {

constexpr std::size_t kLeafSides = 12;

bool is_left_of(const Point& from, const Point& to, const Point& point) {
  return (to.x - from.x) * (point.y - from.y) > (to.y - from.y) * (point.x - from.x);
}

/// The nearest place on a side, as a share of the way along it.
double share_along(const Point& from, const Point& to, const Point& point) {
  const double east = to.x - from.x;
  const double north = to.y - from.y;
  const double ahead = (point.x - from.x) * east + (point.y - from.y) * north;
  const double whole = east * east + north * north;
  if (ahead <= 0) return 0;
  return ahead < whole ? ahead / whole : 1;
}

double distance_squared(const Point& from, const Point& to, const Point& point) {
  const double share = share_along(from, to, point);
  return adaptive::square(from.x + share * (to.x - from.x) - point.x) +
         adaptive::square(from.y + share * (to.y - from.y) - point.y);
}

}  // namespace

double signed_area(std::span<const Point> ring) {
  double twice = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) {
    twice += (ring[i - 1].x - ring[0].x) * (ring[i].y - ring[0].y) -
             (ring[i].x - ring[0].x) * (ring[i - 1].y - ring[0].y);
  }
  return twice / 2;
}

double area_of(std::span<const Line> rings) {
  double area = 0;
  for (const Line& ring : rings) area += std::abs(signed_area(ring));
  return 2 * std::abs(signed_area(rings[0])) - area;
}

double perimeter_of(std::span<const Line> rings) {
  double length = 0;
  for (const Line& ring : rings) {
    for (std::size_t i = 1; i < ring.size(); ++i) length += distance(ring[i - 1], ring[i]);
  }
  return length;
}

std::vector<Line> densified(std::span<const Line> rings, double step, double aspect) {
  std::vector<Line> dense;
  for (const Line& ring : rings) {
    Line& line = dense.emplace_back(1, ring[0]);
    for (std::size_t i = 1; i < ring.size(); ++i) {
      const Point& from = ring[i - 1];
      const Point& to = ring[i];
      const double length = distance({}, {(to.x - from.x) * aspect, to.y - from.y});
      const int parts = length > 0 ? static_cast<int>(std::ceil(length / step)) : 0;
      for (int part = 1; part <= parts; ++part) {
        const double share = static_cast<double>(part) / parts;
        line.push_back({std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share),
                        std::lerp(from.z, to.z, share)});
      }
    }
  }
  return dense;
}

PolygonIndex::PolygonIndex(std::span<const Line> rings, const Point& scale, double range)
    : scale_(scale), nodes_(1) {
  for (const Line& ring : rings) box_.add(adaptive::measure(ring, 1).box);
  box_ = {{box_.x.low - range / scale.x, box_.x.high + range / scale.x},
          {box_.y.low - range / scale.y, box_.y.high + range / scale.y}};
  Node& root = nodes_[0];
  for (const Line& ring : rings) {
    for (const Point& vertex : ring) {
      if (&vertex != &ring.back()) root.sides.push_back(static_cast<int>(vertices_.size()));
      vertices_.push_back(
          {(vertex.x - box_.x.low) * scale.x, (vertex.y - box_.y.low) * scale.y, vertex.z});
    }
  }
  // Odd shares keep every centre off the vertices of round coordinates.
  const double width = std::max(box_.x.length() * scale.x, box_.y.length() * scale.y);
  root.centre = {0.5012347 * width, 0.5023459 * width};
  root.is_inside = crosses_odd(root.sides, {-width, 0.4321987 * width}, root.centre);
  split(0, 0.5034571 * width, range);
}

void PolygonIndex::split(int node, double half_width, double range) {
  constexpr double kFinest = 1e-4;  // As a share of the root: many sides may share a vertex.
  if (nodes_[node].sides.size() <= kLeafSides ||
      half_width < std::max(range, kFinest * nodes_[0].centre.x))
    return;
  const std::vector<int> sides = std::exchange(nodes_[node].sides, {});
  const Point centre = nodes_[node].centre;
  const auto first = static_cast<int>(nodes_.size());
  nodes_[node].first_child = first;
  const double half = half_width / 2;
  const double reach = adaptive::square(1.42 * half + range);
  for (int i = 0; i < 4; ++i) {
    Node child{
        {centre.x + (i % 2 == 0 ? -half : half), centre.y + (i < 2 ? -half : half)}, false, 0, {}};
    for (const int side : sides) {
      if (distance_squared(vertices_[side], vertices_[side + 1], child.centre) <= reach)
        child.sides.push_back(side);
    }
    child.is_inside = nodes_[node].is_inside != crosses_odd(child.sides, centre, child.centre);
    nodes_.push_back(std::move(child));
  }
  for (int i = 0; i < 4; ++i) split(first + i, half, range);
}

bool PolygonIndex::crosses_odd(std::span<const int> sides, const Point& from,
                               const Point& to) const {
  bool is_odd = false;
  for (const int side : sides) {
    const Point& a = vertices_[side];
    const Point& b = vertices_[side + 1];
    if (is_left_of(from, to, a) != is_left_of(from, to, b) &&
        is_left_of(a, b, from) != is_left_of(a, b, to))
      is_odd = !is_odd;
  }
  return is_odd;
}

void PolygonIndex::set_heights(std::span<const Point> vertices) {
  for (std::size_t i = 0; i < vertices.size(); ++i) vertices_[i].z = vertices[i].z;
}

Position PolygonIndex::locate(double x, double y) const {
  if (!box_.holds(x, y)) return {};
  const Point at{(x - box_.x.low) * scale_.x, (y - box_.y.low) * scale_.y};
  const Node* node = nodes_.data();
  while (node->first_child != 0) {
    node = &nodes_[node->first_child + (at.x < node->centre.x ? 0 : 1) +
                   (at.y < node->centre.y ? 0 : 2)];
  }
  Position found{node->is_inside != crosses_odd(node->sides, node->centre, at)};
  if (node->sides.empty()) return found;
  for (const int side : node->sides) {
    const double squared = distance_squared(vertices_[side], vertices_[side + 1], at);
    found.side = squared < found.distance ? side : found.side;
    found.distance = std::min(squared, found.distance);
  }
  const Point& from = vertices_[found.side];
  const Point& to = vertices_[found.side + 1];
  found.distance = std::sqrt(found.distance);
  found.z = from.z + share_along(from, to, at) * (to.z - from.z);
  // What lies on the line between two polygons must be in one of them.
  constexpr double kRounding = 1e-9;
  found.is_inside |= found.distance < kRounding;
  return found;
}

}  // namespace nlpum::water
