// SPDX-License-Identifier: MIT
// The outside floods a Delaunay triangulation, and is stopped by walls: the sides that are short
// for their place, and those across a gap that is much longer than it is wide.
#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "footprint/footprint.hpp"
#include "water/geometry/polygon.hpp"
#include "water/geometry/triangulation.hpp"

namespace nlpum::footprint {
namespace {

using water::Triangulation;

/// The longest wall, in spacings. With 3, the outside bites into points that lie at random.
constexpr double kLongestWall = 4;
/// In steps between stakes: a little over the diagonal of their squares.
constexpr double kLongestByStake = 1.5;
/// A gap is inside if it is so many times as long as it is wide, as one between two tracks is.
constexpr double kLeastElongation = 3;

/// Side i of triangle t is number 3 t + i.
class Sides {
 public:
  explicit Sides(const Triangulation& mesh) : mesh_(mesh) {}

  [[nodiscard]] int count() const { return 3 * static_cast<int>(mesh_.triangles.size()); }
  [[nodiscard]] static int next(int side) { return side - side % 3 + (side + 1) % 3; }
  [[nodiscard]] int from(int side) const { return mesh_.triangles[side / 3].corners[side % 3]; }
  [[nodiscard]] int to(int side) const { return from(next(side)); }
  [[nodiscard]] int across(int side) const {
    return mesh_.triangles[side / 3].neighbours[side % 3];
  }
  /// The same side, of the triangle across it.
  [[nodiscard]] int twin(int side) const {
    const std::array<int, 3>& beyond = mesh_.triangles[across(side)].neighbours;
    return 3 * across(side) +
           static_cast<int>(std::ranges::find(beyond, side / 3) - beyond.begin());
  }
  /// Whether both its ends are points, and not corners of the enclosing square.
  [[nodiscard]] bool joins_points(int side) const {
    return std::max(from(side), to(side)) < std::ssize(mesh_.vertices) - 4;
  }
  [[nodiscard]] double length(int side) const {
    return water::distance(mesh_.vertices[from(side)], mesh_.vertices[to(side)]);
  }
  [[nodiscard]] double area(int triangle) const {
    const auto [a, b, c] = mesh_.triangles[triangle].corners;
    return water::signed_area(std::array{mesh_.vertices[a], mesh_.vertices[b], mesh_.vertices[c]});
  }

 private:
  const Triangulation& mesh_;
};

/// The smallest empty circle through a point is as wide as the step between points in an area, and
/// as that between lines on a line. Each point takes the third widest of its neighbours', so that a
/// few strays do not pass for a sparse survey.
std::vector<double> local_spacings(const Triangulation& mesh) {
  const Sides sides(mesh);
  std::vector<double> smallest(mesh.vertices.size(), HUGE_VAL);
  for (int t = 0; t < std::ssize(mesh.triangles); ++t) {
    const double diameter = sides.length(3 * t) * sides.length(3 * t + 1) *
                            sides.length(3 * t + 2) / (2 * std::abs(sides.area(t)));
    for (const int corner : mesh.triangles[t].corners)
      smallest[corner] = std::min(smallest[corner], diameter);
  }
  std::vector<std::array<double, 3>> widest(smallest.size());
  for (int side = 0; side < sides.count(); ++side) {
    if (!sides.joins_points(side)) continue;
    double diameter = smallest[sides.to(side)];
    for (double& kept : widest[sides.from(side)]) {
      if (diameter > kept) std::swap(diameter, kept);
    }
  }
  std::vector<double> spacings;
  spacings.reserve(widest.size());
  for (const auto& [first, second, third] : widest)
    spacings.push_back(third > 0 ? third : (second > 0 ? second : first));
  return spacings;
}

/// The mesh has the sample's points first, and then its stakes.
std::vector<bool> short_sides(const Triangulation& mesh, const Sample& sample) {
  const Sides sides(mesh);
  const auto is_stake = [&](int vertex) {
    const auto place = vertex - std::ssize(sample.points);
    return place >= 0 && place < std::ssize(sample.stakes);
  };
  const std::vector<double> spacings = local_spacings(mesh);
  const auto longest_from = [&](int vertex) {
    return is_stake(vertex)
               ? 0
               : kLongestWall * std::max(spacings[vertex], sample.square * mesh.scale.y);
  };
  const double longest_by_stake = kLongestByStake * sample.stake_step * mesh.scale.y;
  std::vector<bool> is_short(sides.count());
  for (int side = 0; side < sides.count(); ++side) {
    if (!sides.joins_points(side)) continue;
    const bool is_by_stake = std::ranges::any_of(mesh.triangles[side / 3].corners, is_stake);
    if (sides.length(side) > std::max({longest_from(sides.from(side)), longest_from(sides.to(side)),
                                       is_by_stake ? longest_by_stake : 0}))
      continue;
    is_short[side] = true;
    is_short[sides.twin(side)] = true;
  }
  return is_short;
}

/// Lines that wander, or narrow swaths, have small triangles of their own, and so no walls between
/// them yet. Gaps grow here from their narrowest triangles up, and each is walled in as far as its
/// area is large for its width.
void wall_narrow_gaps(const Triangulation& mesh, std::vector<bool>& is_wall) {
  const Sides sides(mesh);
  std::vector<std::pair<double, int>> by_width;
  for (int t = 0; t < std::ssize(mesh.triangles); ++t) {
    const int side = 3 * t;
    if (mesh.is_enclosing(mesh.triangles[t])) continue;
    if (is_wall[side] && is_wall[side + 1] && is_wall[side + 2]) continue;
    by_width.emplace_back(
        std::max({sides.length(side), sides.length(side + 1), sides.length(side + 2)}), t);
  }
  std::ranges::sort(by_width);
  // A gap goes by its widest triangle so far. `parent` is the one that took that over.
  std::vector<int> parent(mesh.triangles.size(), water::kNone);
  std::vector<int> shortcut = parent;
  std::vector<double> area(parent.size());
  std::vector<bool> is_narrow(parent.size());
  for (const auto& [width, t] : by_width) {
    parent[t] = shortcut[t] = t;
    area[t] = sides.area(t);
    for (int side = 3 * t; side < 3 * t + 3; ++side) {
      int gap = sides.across(side);
      if (is_wall[side] || shortcut[gap] == water::kNone) continue;
      while (shortcut[gap] != gap) gap = shortcut[gap] = shortcut[shortcut[gap]];
      if (gap == t) continue;
      parent[gap] = shortcut[gap] = t;
      area[t] += area[gap];
    }
    const double enough = kLeastElongation * width * width;
    is_narrow[t] = area[t] >= enough;
    // Many narrow gaps must not vouch for the bay that they open into.
    area[t] = std::min(area[t], 2 * enough);
  }
  std::ranges::reverse(by_width);
  for (const auto& [width, t] : by_width) {
    if (!is_narrow[t] && !is_narrow[parent[t]]) continue;
    is_narrow[t] = true;
    for (int side = 3 * t; side < 3 * t + 3; ++side) {
      is_wall[side] = true;
      is_wall[sides.twin(side)] = true;
    }
  }
}

/// The sides of the triangles that can be reached from afar without crossing a wall.
std::vector<int> flooded_sides(const Triangulation& mesh, const std::vector<bool>& is_wall) {
  const Sides sides(mesh);
  std::vector<int> flooded;
  std::vector<bool> is_flooded(mesh.triangles.size());
  const auto flood = [&](int t) {
    if (t == water::kNone || is_flooded[t]) return;
    is_flooded[t] = true;
    flooded.insert(flooded.end(), {3 * t, 3 * t + 1, 3 * t + 2});
  };
  for (int t = 0; t < std::ssize(mesh.triangles); ++t) {
    if (mesh.is_enclosing(mesh.triangles[t])) flood(t);
  }
  for (std::size_t done = 0; done < flooded.size();) {
    const int side = flooded[done++];
    if (!is_wall[side]) flood(sides.across(side));
  }
  return flooded;
}

std::vector<Line> rings_along(const Triangulation& mesh, const std::vector<bool>& is_wall) {
  const Sides sides(mesh);
  const std::vector<int> flooded = flooded_sides(mesh, is_wall);
  std::vector<bool> is_walked(is_wall.size());
  std::vector<bool> is_on_ring(mesh.vertices.size());
  const auto visit = [&](int vertex) {
    is_on_ring[vertex] = true;
    const Point& at = mesh.vertices[vertex];
    return Point{mesh.origin.x + at.x / mesh.scale.x, mesh.origin.y + at.y / mesh.scale.y};
  };
  std::vector<Line> rings;
  for (int side : flooded) {
    if (!is_wall[side] || is_walked[side]) continue;
    Line& ring = rings.emplace_back(1, visit(sides.from(side)));
    while (!is_walked[side]) {
      is_walked[side] = true;
      ring.push_back(visit(sides.to(side)));
      side = Sides::next(side);
      while (!is_wall[side]) side = Sides::next(sides.twin(side));
    }
    std::ranges::reverse(ring);  // The outside was on the left.
  }
  for (const int side : flooded) {
    const int vertex = sides.from(side);
    if (vertex < std::ssize(mesh.vertices) - 4 && !is_on_ring[vertex])
      rings.emplace_back(2, visit(vertex));
  }
  return rings;
}

}  // namespace

Footprint trace(const Sample& sample, double aspect) {
  std::vector<Point> vertices = sample.points;
  vertices.insert(vertices.end(), sample.stakes.begin(), sample.stakes.end());
  const Triangulation mesh = water::triangulate(vertices, aspect);
  std::vector<bool> is_wall = short_sides(mesh, sample);
  wall_narrow_gaps(mesh, is_wall);
  // The mesh rounds to its lattice, unless all its points are at one place.
  const bool is_one_place = mesh.triangles.size() == 4;
  return {rings_along(mesh, is_wall), aspect, is_one_place ? 0 : 1 / mesh.scale.y};
}

}  // namespace nlpum::footprint
