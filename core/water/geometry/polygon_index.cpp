// SPDX-License-Identifier: MIT
#include "water/geometry/polygon_index.hpp"

#include <algorithm>

namespace nlpum::water {
namespace {

constexpr std::size_t kLeafSides = 32;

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

PolygonIndex::PolygonIndex(std::span<const Line> rings, const Point& scale, double range)
    : scale_(scale), nodes_(1) {
  for (const Line& ring : rings) {
    for (const Point& vertex : ring) box_.add({{vertex.x, vertex.x}, {vertex.y, vertex.y}});
  }
  box_ = {{box_.x.low - range / scale.x, box_.x.high + range / scale.x},
          {box_.y.low - range / scale.y, box_.y.high + range / scale.y}};
  disc_ = {box_.x.middle(), box_.y.middle(), 0};
  Node& root = nodes_[0];
  std::vector<int> sides;
  sides.reserve(rings[0].size());
  vertices_.reserve(rings[0].size());
  for (const Line& ring : rings) {
    for (const Point& vertex : ring) {
      if (&vertex != &ring.back()) sides.push_back(static_cast<int>(vertices_.size()));
      const Point off{(vertex.x - disc_.x) * scale.x, (vertex.y - disc_.y) * scale.y};
      disc_.radius = std::max(disc_.radius, (1 + 1e-9) * distance({}, off) + range);
      vertices_.push_back(
          {(vertex.x - box_.x.low) * scale.x, (vertex.y - box_.y.low) * scale.y, vertex.z});
    }
  }
  // Odd shares keep every centre off the vertices of round coordinates.
  const double width = std::max(box_.x.length() * scale.x, box_.y.length() * scale.y);
  root.centre = {0.5012347 * width, 0.5023459 * width};
  root.is_inside = crosses_odd(sides, {-width, 0.4321987 * width}, root.centre);
  split(0, sides, 0.5034571 * width, range);
}

void PolygonIndex::split(int node, std::span<const int> sides, double half_width, double range) {
  constexpr double kFinest = 1e-4;  // As a share of the root: many sides may share a vertex.
  if (sides.size() <= kLeafSides || half_width < std::max(range, kFinest * nodes_[0].centre.x))
    return make_leaf(nodes_[node], sides);
  const auto first = static_cast<int>(nodes_.size());
  nodes_[node].first_child = first;
  const Node parent = nodes_[node];
  nodes_.resize(first + 4);
  const double half = half_width / 2;
  const double reach = adaptive::square(1.42 * half + range);
  for (int i = 0; i < 4; ++i) {
    const Point centre{parent.centre.x + (i % 2 == 0 ? -half : half),
                       parent.centre.y + (i < 2 ? -half : half)};
    std::vector<int> near;
    for (const int side : sides) {
      if (distance_squared(vertices_[side], vertices_[side + 1], centre) <= reach)
        near.push_back(side);
    }
    nodes_[first + i] = {centre, parent.is_inside != crosses_odd(near, parent.centre, centre)};
    split(first + i, near, half, range);
  }
}

void PolygonIndex::make_leaf(Node& node, std::span<const int> sides) {
  node.first_pack = static_cast<int>(packs_.size());
  node.pack_count = static_cast<int>((sides.size() + kLanes - 1) / kLanes);
  packs_.resize(node.first_pack + node.pack_count);
  for (int i = 0; i < kLanes * node.pack_count; ++i) {
    Pack& pack = packs_[node.first_pack + i / kLanes];
    const int lane = i % kLanes;
    const bool is_real = i < std::ssize(sides);
    pack.sides[lane] = sides[is_real ? i : 0];
    const Point& from = vertices_[pack.sides[lane]];
    const Point& to = vertices_[pack.sides[lane] + 1];
    pack.from_x[lane] = static_cast<float>(from.x - node.centre.x);
    pack.from_y[lane] = static_cast<float>(from.y - node.centre.y);
    pack.to_x[lane] = static_cast<float>(to.x - node.centre.x);
    pack.to_y[lane] = static_cast<float>(to.y - node.centre.y);
    pack.inverse[lane] = static_cast<float>(1 / (adaptive::square(distance(from, to)) + 1e-20));
    pack.centre[lane] = !is_real ? 0.F : is_left_of(from, to, node.centre) ? 1.F : -1.F;
  }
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
  if (!may_reach(x, y)) return {};
  const Point at{(x - box_.x.low) * scale_.x, (y - box_.y.low) * scale_.y};
  const Node* node = nodes_.data();
  while (node->first_child != 0) {
    node = &nodes_[node->first_child + (at.x < node->centre.x ? 0 : 1) +
                   (at.y < node->centre.y ? 0 : 2)];
  }
  Position found{node->is_inside};
  if (node->pack_count == 0) return found;
  // Finds the nearest side, and counts those that the way from the centre crosses.
  const auto x_off = static_cast<float>(at.x - node->centre.x);
  const auto y_off = static_cast<float>(at.y - node->centre.y);
  Lanes least{HUGE_VALF, HUGE_VALF, HUGE_VALF, HUGE_VALF};
  std::array<int, kLanes> nearest{};
  std::array<int, kLanes> crossings{};
  for (const Pack& pack : std::span(packs_).subspan(node->first_pack, node->pack_count)) {
#pragma omp simd
    for (int i = 0; i < kLanes; ++i) {
      const float east = pack.to_x[i] - pack.from_x[i];
      const float north = pack.to_y[i] - pack.from_y[i];
      const float across = x_off - pack.from_x[i];
      const float up = y_off - pack.from_y[i];
      const float ahead = (across * east + up * north) * pack.inverse[i];
      const float share = (std::abs(ahead) - std::abs(ahead - 1) + 1) / 2;  // From 0 to 1.
      const float squared = (across - share * east) * (across - share * east) +
                            (up - share * north) * (up - share * north);
      const int is_nearer = -static_cast<int>(squared < least[i]);
      nearest[i] = (pack.sides[i] & is_nearer) | (nearest[i] & ~is_nearer);
      least[i] = squared < least[i] ? squared : least[i];
      const int straddles = static_cast<int>(x_off * pack.from_y[i] > y_off * pack.from_x[i]) ^
                            static_cast<int>(x_off * pack.to_y[i] > y_off * pack.to_x[i]);
      crossings[i] ^=
          straddles & static_cast<int>(pack.centre[i] * (east * up - north * across) < 0);
    }
  }
  found.is_inside ^= (crossings[0] ^ crossings[1] ^ crossings[2] ^ crossings[3]) != 0;
  found.side = nearest[std::ranges::min_element(least) - least.begin()];
  const Point& from = vertices_[found.side];
  const Point& to = vertices_[found.side + 1];
  found.distance = std::sqrt(distance_squared(from, to, at));
  found.z = from.z + share_along(from, to, at) * (to.z - from.z);
  // What lies on the line between two polygons must be in one of them.
  constexpr double kRounding = 1e-9;
  found.is_inside |= found.distance < kRounding;
  return found;
}

}  // namespace nlpum::water
