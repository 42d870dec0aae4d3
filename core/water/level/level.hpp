// SPDX-License-Identifier: MIT
// The level of a body of water, from heights at its outline. A lake is a river that does not fall.
// Lengths are in metres, and z points up.
#pragma once

#include <span>
#include <vector>

#include "water/geometry/triangulation.hpp"
#include "water/level/profile.hpp"

namespace nlpum::water {

/// The longest side that an outline may have, if its triangles are to run from bank to bank.
double vertex_step(std::span<const Line> rings);

struct VertexHeight {
  int vertex = 0;  ///< The one that it was measured nearest to.
  double z = 0;
  Evidence kind = Evidence::kShore;
};

struct Levels {
  std::vector<int> vertices;  ///< In rising order. There are none if all have the one level.
  std::vector<double> values;

  /// NaN for a vertex that no triangle has, and if there were no heights.
  [[nodiscard]] double at(int vertex) const;
};

Levels one_level(std::span<const VertexHeight> heights);

/// `triangles` cover the body. They are connected, and in rising order.
Levels fit_levels(const Triangulation& mesh, std::span<const int> triangles,
                  std::span<const VertexHeight> heights);

/// How far each height of one kind is above the water.
std::vector<double> heights_above(const Levels& levels, std::span<const VertexHeight> heights,
                                  Evidence kind);

/// The standard deviation of the heights that gave the levels.
double scatter_about(const Levels& levels, std::span<const VertexHeight> heights);

}  // namespace nlpum::water
