// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <span>
#include <vector>

#include "nlpum/geometry.hpp"

namespace nlpum::water {

constexpr int kNone = -1;

/// Its corners run anticlockwise. neighbours[i] lies across the side from corner i to the next.
struct Triangle {
  std::array<int, 3> corners{};
  std::array<int, 3> neighbours{};
};

/// A Delaunay triangulation, as plain data that can be sent to a worker.
struct Triangulation {
  /// Those that were given, and then four that enclose them, whose z is NaN. They are moved onto a
  /// lattice of whole numbers, where every test is exact.
  std::vector<Point> vertices;
  std::vector<Triangle> triangles;
  Point origin;             ///< Of the lattice.
  Point scale;              ///< Its steps in a unit of x and of y.
  std::vector<int> starts;  ///< A triangle in each square of a coarse grid.

  /// The triangle that holds a place, or the nearest place within the vertices' square.
  [[nodiscard]] int locate(double x, double y) const;
  /// Interpolates z linearly.
  [[nodiscard]] double height_at(double x, double y) const;
  [[nodiscard]] bool is_enclosing(const Triangle& triangle) const;
};

/// Of points that share a position, one is used. `aspect` is the length of a unit of x in those
/// of y.
Triangulation triangulate(std::span<const Point> points, double aspect = 1);

/// The groups of chosen triangles that are joined by their sides, each in rising order.
std::vector<std::vector<int>> connected_groups(const Triangulation& mesh,
                                               std::vector<bool> is_chosen);

/// Each once, in rising order.
std::vector<int> corners_of(const Triangulation& mesh, std::span<const int> triangles);

/// Where a triangle or a vertex is in a rising list, or kNone.
int place_in(std::span<const int> sorted, int item);

}  // namespace nlpum::water
