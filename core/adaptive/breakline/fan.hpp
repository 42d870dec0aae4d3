// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <vector>

#include "adaptive/input/indexed_input.hpp"

namespace nlpum::adaptive {

struct Corner {
  enum class Kind {
    kPoint,
    kBreakline,
    kFault,  ///< Its z is not known.
    kFar,    ///< One of four far beyond the points, which close the fans on the hull. It has no z.
  };

  Vector place;
  double z = 0;
  Kind kind = Kind::kPoint;
};

/// The corners run anticlockwise.
using Triangle = std::array<Corner, 3>;

/// Appends the triangles round a few of the breaklines' vertices. They are those of the constrained
/// Delaunay triangulation of all points and lines, but are found by gift wrapping, which reads only
/// the points near each vertex.
void add_fans(const IndexedInput& input, std::span<const Point> vertices,
              std::vector<Triangle>& triangles);

}  // namespace nlpum::adaptive
