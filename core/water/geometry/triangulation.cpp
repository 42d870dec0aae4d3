// SPDX-License-Identifier: MIT
#include "water/geometry/triangulation.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>

#include "base/extent.hpp"

namespace nlpum::water {
namespace {

/// With the enclosing corners, differences stay below 2^26, and their products fit a double.
constexpr double kLatticeSide = 1 << 24;

double turn(const Point& a, const Point& b, const Point& c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

bool is_in_circle(const Point& a, const Point& b, const Point& c, const Point& point) {
  __extension__ using Wide = __int128;
  const auto term = [&](const Point& own, const Point& next, const Point& last) {
    const double lift = adaptive::square(own.x - point.x) + adaptive::square(own.y - point.y);
    return static_cast<Wide>(static_cast<std::int64_t>(lift)) *
           static_cast<std::int64_t>(turn(point, next, last));
  };
  return term(a, b, c) + term(b, c, a) + term(c, a, b) > 0;
}

int walk(const Triangulation& mesh, int from, const Point& to) {
  for (int side = 0; side < 3;) {
    const auto& [corners, neighbours] = mesh.triangles[from];
    if (turn(mesh.vertices[corners[side]], mesh.vertices[corners[(side + 1) % 3]], to) < 0) {
      from = neighbours[side];
      side = 0;
    } else {
      ++side;
    }
  }
  return from;
}

/// Rounds of doubling size, each along a Z curve (Amenta, Choi and Rote, 2003). Points along a
/// shore would take quadratic time in their own order.
std::vector<std::pair<std::uint64_t, int>> insertion_order(std::span<const Point> vertices) {
  std::vector<std::pair<std::uint64_t, int>> order;
  for (int i = 0; i < std::ssize(vertices); ++i) {
    const auto x = static_cast<std::uint64_t>(vertices[i].x);
    const auto y = static_cast<std::uint64_t>(vertices[i].y);
    std::uint64_t key = std::bit_width((static_cast<std::uint64_t>(i) * 0x9E3779B97F4A7C15U) >> 32);
    for (int bit = 24; bit >= 8; --bit) key = key << 2 | (x >> bit & 1) << 1 | (y >> bit & 1);
    order.emplace_back(key, i);
  }
  std::ranges::sort(order);
  return order;
}

/// Lawson's insertion. The new vertex is the last corner of each triangle that is checked.
class Builder {
 public:
  explicit Builder(Triangulation& mesh) : mesh_(mesh) {}

  void insert(int vertex) {
    const Point& point = mesh_.vertices[vertex];
    last_ = walk(mesh_, last_, point);
    const Triangle old = mesh_.triangles[last_];
    if (std::ranges::any_of(old.corners, [&](int corner) {
          return mesh_.vertices[corner].x == point.x && mesh_.vertices[corner].y == point.y;
        }))
      return;
    const auto count = static_cast<int>(mesh_.triangles.size());
    const std::array parts{last_, count, count + 1};
    mesh_.triangles.resize(count + 2);
    for (int i = 0; i < 3; ++i) {
      mesh_.triangles[parts[i]] = {{old.corners[i], old.corners[(i + 1) % 3], vertex},
                                   {old.neighbours[i], parts[(i + 1) % 3], parts[(i + 2) % 3]}};
      relink(old.neighbours[i], last_, parts[i]);
    }
    unchecked_.assign(parts.begin(), parts.end());
    while (!unchecked_.empty()) {
      const int triangle = unchecked_.back();
      unchecked_.pop_back();
      flip_if_needed(triangle);
    }
  }

 private:
  void relink(int triangle, int from, int to) {
    if (triangle != kNone) *std::ranges::find(mesh_.triangles[triangle].neighbours, from) = to;
  }

  void flip_if_needed(int near) {
    const Triangle own = mesh_.triangles[near];
    const int far = own.neighbours[0];
    if (far == kNone) return;
    const Triangle other = mesh_.triangles[far];
    const auto side = std::ranges::find(other.neighbours, near) - other.neighbours.begin();
    const auto [a, b, vertex] = own.corners;
    const int apex = other.corners[(side + 2) % 3];
    const std::vector<Point>& at = mesh_.vertices;
    if (!is_in_circle(at[a], at[b], at[vertex], at[apex])) return;
    const int beyond_a = other.neighbours[(side + 1) % 3];
    mesh_.triangles[near] = {{a, apex, vertex}, {beyond_a, far, own.neighbours[2]}};
    mesh_.triangles[far] = {{apex, b, vertex},
                            {other.neighbours[(side + 2) % 3], own.neighbours[1], near}};
    relink(beyond_a, far, near);
    relink(own.neighbours[1], near, far);
    unchecked_.insert(unchecked_.end(), {near, far});
  }

  Triangulation& mesh_;
  int last_ = 0;
  std::vector<int> unchecked_;
};

Point on_lattice(const Triangulation& mesh, double x, double y) {
  return {std::clamp((x - mesh.origin.x) * mesh.scale.x, 0.0, kLatticeSide),
          std::clamp((y - mesh.origin.y) * mesh.scale.y, 0.0, kLatticeSide)};
}

int grid_side(const Triangulation& mesh) {
  return static_cast<int>(std::sqrt(static_cast<double>(mesh.vertices.size())));
}

}  // namespace

int Triangulation::locate(double x, double y) const {
  const Point at = on_lattice(*this, x, y);
  const int side = grid_side(*this);
  const auto square_of = [&](double position) {
    return std::min(static_cast<int>(position / kLatticeSide * side), side - 1);
  };
  return walk(*this, starts[square_of(at.y) * side + square_of(at.x)],
              {std::round(at.x), std::round(at.y)});
}

double Triangulation::height_at(double x, double y) const {
  const Point at = on_lattice(*this, x, y);
  const std::array<int, 3>& corners = triangles[locate(x, y)].corners;
  // Heights count from one corner's, so that a level triangle gives exactly that.
  const double base = vertices[std::ranges::min(corners)].z;
  double sum = 0;
  double total = 0;
  for (int i = 0; i < 3; ++i) {
    if (std::isnan(vertices[corners[i]].z)) continue;
    const double weight =
        std::abs(turn(vertices[corners[(i + 1) % 3]], vertices[corners[(i + 2) % 3]], at));
    sum += weight * (vertices[corners[i]].z - base);
    total += weight;
  }
  return total > 0 ? base + sum / total : base;
}

bool Triangulation::is_enclosing(const Triangle& triangle) const {
  return std::ranges::max(triangle.corners) >= std::ssize(vertices) - 4;
}

Triangulation triangulate(std::span<const Point> points, double aspect) {
  const adaptive::Box box = adaptive::measure(points, 1).box;
  const double side = std::max(box.x.length() * aspect, box.y.length());
  const double scale = side > 0 ? kLatticeSide / side : 1;
  Triangulation mesh{{}, {}, {box.x.low, box.y.low}, {scale * aspect, scale}, {}};
  for (const Point& point : points) {
    const Point at = on_lattice(mesh, point.x, point.y);
    mesh.vertices.push_back({std::round(at.x), std::round(at.y), point.z});
  }
  const auto order = insertion_order(mesh.vertices);
  const auto first = static_cast<int>(points.size());
  constexpr double kLow = -kLatticeSide;
  constexpr double kHigh = 2 * kLatticeSide;
  mesh.vertices.insert(
      mesh.vertices.end(),
      {{kLow, kLow, NAN}, {kHigh, kLow, NAN}, {kHigh, kHigh, NAN}, {kLow, kHigh, NAN}});
  mesh.triangles.reserve(2 * mesh.vertices.size());
  mesh.triangles.push_back({{first, first + 1, first + 2}, {kNone, kNone, 1}});
  mesh.triangles.push_back({{first, first + 2, first + 3}, {0, kNone, kNone}});
  Builder builder(mesh);
  for (const auto& [key, vertex] : order) builder.insert(vertex);

  const int squares = grid_side(mesh);
  const auto middle = [&](int i) { return std::round((i + 0.5) * kLatticeSide / squares); };
  for (int i = 0; i < squares * squares; ++i) {
    const int beside = i == 0 ? 0 : mesh.starts[i % squares == 0 ? i - squares : i - 1];
    mesh.starts.push_back(walk(mesh, beside, {middle(i % squares), middle(i / squares)}));
  }
  return mesh;
}

std::vector<std::vector<int>> connected_groups(const Triangulation& mesh,
                                               std::vector<bool> is_chosen) {
  std::vector<std::vector<int>> groups;
  for (int seed = 0; seed < std::ssize(is_chosen); ++seed) {
    if (!is_chosen[seed]) continue;
    is_chosen[seed] = false;
    std::vector<int>& group = groups.emplace_back(1, seed);
    for (std::size_t i = 0; i < group.size(); ++i) {
      for (const int next : mesh.triangles[group[i]].neighbours) {
        if (next == kNone || !is_chosen[next]) continue;
        is_chosen[next] = false;
        group.push_back(next);
      }
    }
    std::ranges::sort(group);
  }
  return groups;
}

std::vector<int> corners_of(const Triangulation& mesh, std::span<const int> triangles) {
  std::vector<int> corners;
  for (const int i : triangles)
    corners.insert(corners.end(), mesh.triangles[i].corners.begin(),
                   mesh.triangles[i].corners.end());
  std::ranges::sort(corners);
  corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
  return corners;
}

int place_in(std::span<const int> sorted, int item) {
  const auto found = std::ranges::lower_bound(sorted, item);
  return found != sorted.end() && *found == item ? static_cast<int>(found - sorted.begin()) : kNone;
}

}  // namespace nlpum::water
