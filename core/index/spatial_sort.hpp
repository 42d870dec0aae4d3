// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <tuple>

#include "index/bins.hpp"

namespace nlpum::adaptive {

inline bool by_value(const Point& a, const Point& b) {
  return std::tie(a.x, a.y, a.z) < std::tie(b.x, b.y, b.z);
}

/// Puts the points in the Z order of their bins, and by_value() within a bin: one order,
/// whatever order they came in. `spare` has room for as many points.
void sort_spatially(std::span<Point> points, Point* spare, const Bins& bins, int threads);

}  // namespace nlpum::adaptive
