// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "adaptive/gap/lattice.hpp"
#include "adaptive/survey/barriers.hpp"
#include "index/point_tree.hpp"

namespace nlpum::adaptive {

/// The mean of the points that are nearest to one node of a block. Means of x, y and z keep planes.
struct Centroid {
  int node = 0;
  Vector place;  ///< In node spacings from the block's first node.
  double z = 0;
  double count = 0;
  double misfit = 0;  ///< z less the surface there.
};

/// Of the nodes that have points, in their order. Dense points are sampled, so that a block of any
/// level costs about the same. A point does not count for a node that the barriers hide from it.
std::vector<Centroid> node_centroids(const PointTree& tree, const BlockFrame& frame,
                                     const Barriers& barriers);

}  // namespace nlpum::adaptive
