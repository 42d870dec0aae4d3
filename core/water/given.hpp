// SPDX-License-Identifier: MIT
// Gives polygons of water their levels, from the points on and beside them. This header is private:
// plugin/ may include it, but it is not installed.
#pragma once

#include <functional>
#include <optional>

#include "water/waters.hpp"

namespace nlpum::water {

struct Polygon {
  std::vector<Line> rings;  ///< The outer one first. They are closed, and enclose an area.
  bool has_heights = false;
};

using PointVisitor = std::function<void(std::span<const Point>)>;

struct PointSource {
  /// Shows every point to the visitor, in any order and any number at a time.
  std::function<void(const PointVisitor&)> show;
  double spacing = 0;  ///< In metres. It is a guess, and may be several times too large or small.
  int threads = 1;
};

/// What became of a polygon.
struct Outcome {
  Body body;               ///< It has no rings if no point was near enough to give it a level.
  double above_shore = 0;  ///< In metres: how far its level is above the lowest of its shore.
  /// In metres above the water. It is set if points inside may be higher still, as those of boats.
  std::optional<double> highest_bank;
  bool is_on_slope = false;   ///< Whether its shore gave the level, but is mostly well above it.
  int step_to_other = kNone;  ///< A polygon that it touches at another level.
};

/// `metres` is as in WaterModel.
std::vector<Outcome> settle_levels(std::vector<Polygon> polygons, const PointSource& points,
                                   const Point& metres);

}  // namespace nlpum::water
