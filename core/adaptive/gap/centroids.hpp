// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "adaptive/gap/lattice.hpp"
#include "adaptive/input/indexed_input.hpp"

namespace nlpum::adaptive {

/// The mean of the points that are nearest to one node of a block. Averaging x and y as well as z
/// keeps the mean of points on a plane on that plane.
struct Centroid {
  int node = 0;
  Vector place;  ///< In node spacings from the block's first node.
  double z = 0;
  double count = 0;
  double misfit = 0;  ///< z less the surface there.
};

/// Returns the centroid of each node that has points, in node order. Dense points are subsampled,
/// so that a block costs about the same on every level.
std::vector<Centroid> node_centroids(const IndexedInput& input, const BlockFrame& frame);

}  // namespace nlpum::adaptive
