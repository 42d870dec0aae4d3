// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <vector>

#include "water/geometry/triangulation.hpp"
#include "water/level/profile.hpp"

namespace nlpum::water {

/// The longest way through a body of water, or a tributary.
struct Stem {
  /// For each vertex. Facing banks have the same, and so has all that hangs from one place of the
  /// stem. A tributary's starts at its mouth, and is 0 outside it.
  std::vector<double> chainages;
  Profile widths;
};

struct Stems {
  std::vector<int> vertices;  ///< The corners of the triangles, in rising order.
  std::vector<Stem> stems;    ///< Each comes after the one that it joins.
};

/// `triangles` are connected, and in rising order. The mesh was made from points in metres. The
/// first stem runs through `low_vertex`, which is near the outlet.
Stems find_stems(const Triangulation& mesh, std::span<const int> triangles, int low_vertex);

}  // namespace nlpum::water
