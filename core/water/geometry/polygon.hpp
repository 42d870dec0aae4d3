// SPDX-License-Identifier: MIT
#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "base/extent.hpp"

namespace nlpum::water {

inline double distance(const Point& from, const Point& to) {
  return std::sqrt(adaptive::square(to.x - from.x) + adaptive::square(to.y - from.y));
}

inline Point centroid(const Point& a, const Point& b, const Point& c) {
  return {(a.x + b.x + c.x) / 3, (a.y + b.y + c.y) / 3};
}

/// Positive if the vertices run anticlockwise. The last need not repeat the first.
double signed_area(std::span<const Point> ring);
/// Of an outer ring and its holes.
double area_of(std::span<const Line> rings);
double perimeter_of(std::span<const Line> rings);

/// The rings, with vertices added so that no side is longer than `step`. `aspect` is the length of
/// a unit of x in those of y.
std::vector<Line> densified(std::span<const Line> rings, double step, double aspect = 1);

}  // namespace nlpum::water
