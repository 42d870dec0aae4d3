// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "water/geometry/triangulation.hpp"

namespace nlpum::water {

/// In metres. Lower returns are from waves, weed and noise.
constexpr double kLowestObject = 0.4;

/// A lake, a river or a sea. All but its rings and its triangles is in metres.
struct Body {
  std::vector<Line> rings;  ///< The shore, and then each island's. z is the water's level.
  double gap = 0;           ///< How far from the shore the points on land usually begin.
  double spacing = 0;       ///< Of those points.
  double scatter = 0;       ///< The standard deviation of the heights that gave the level.
  bool has_bed = false;     ///< Whether the ground beneath it was measured.
  Triangulation surface{};  ///< It is empty if the body is flat.
};

}  // namespace nlpum::water
