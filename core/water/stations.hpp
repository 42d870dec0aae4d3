// SPDX-License-Identifier: MIT
// What the points show at the outlines of polygons.
#pragma once

#include <algorithm>
#include <cstdint>

#include "water/given.hpp"

namespace nlpum::water {

/// A polygon whose perimeter squared is less than this many areas is under twice as long as it is
/// wide, and so has no direction to fall in.
constexpr double kLongShape = 18;
/// Outlines touch if they are this near, in metres.
constexpr double kTouching = 0.05;

/// What was seen at one vertex of an outline. Neither depends on the order of the points.
struct Station {
  double distance = HUGE_VAL;  ///< Of the point on land that is nearest to the outline here.
  double shore = NAN;
  std::uint64_t lot = UINT64_MAX;  ///< The lowest lot wins, which makes `inside` a random sample.
  Point inside{0, 0, NAN};
};

/// A polygon in metres, with z up.
struct Outline {
  std::vector<Line> rings;
  std::vector<Point> vertices;  ///< Those of all the rings.
  PolygonIndex index;
  std::vector<Station> stations;
  double margin = 0;  ///< Points inside show the surface only if they are farther from the outline.
  double highest = -HUGE_VAL;  ///< Of the points inside.

  void reindex(double range) { index = {rings, {1, 1, 1}, std::max(range, margin)}; }
  [[nodiscard]] bool has_shore() const {
    return std::ranges::count_if(stations, [](auto& at) { return !std::isnan(at.shore); }) >= 3;
  }
  [[nodiscard]] bool is_long() const {
    return adaptive::square(perimeter_of(rings)) > kLongShape * area_of(rings);
  }
};

/// Adds stations to the polygons as vertices, and shows them the points.
std::vector<Outline> survey_outlines(std::span<Polygon> polygons, const PointSource& points,
                                     const Point& metres);

BoxTree tree_of(std::span<const Outline> outlines);

}  // namespace nlpum::water
