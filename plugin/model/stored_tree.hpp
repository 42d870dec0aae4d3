// SPDX-License-Identifier: MIT
#pragma once

#include "cloud/cloud.hpp"
#include "index/point_tree.hpp"
#include "model/stored_array.hpp"

namespace nlpum::plugin {

/// A PointTree in files. The points of a tile lie together there, and the upper nodes are the
/// overview from which a wide gap takes its few far points, so a tile touches few pages.
struct StoredTree {
  StoredArray<Point> points;
  StoredArray<adaptive::Node> nodes;
  adaptive::Range heights;
  std::size_t repeats = 0;  ///< How many of the cloud's points stood where another did.
  std::size_t page_bytes = 0;

  [[nodiscard]] adaptive::PointTree open() const;
};

/// The very tree that PointTree would build from the stored cloud. Their noise is left aside.
StoredTree store_tree(Cloud cloud, double cell_size);

}  // namespace nlpum::plugin
