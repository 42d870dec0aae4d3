// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <span>

#include "nlpum/geometry.hpp"
#include "options/request.hpp"
#include "support/threads.hpp"

namespace nlpum::plugin {

/// The least and the greatest of one coordinate. There must be a point.
inline Edges extent_of(std::span<const Point> points, double Point::*coordinate) {
  Edges edges{points[0].*coordinate, points[0].*coordinate};
  for (const Point& point : points) {
    edges.from = std::min(edges.from, point.*coordinate);
    edges.to = std::max(edges.to, point.*coordinate);
  }
  return edges;
}

}  // namespace nlpum::plugin
