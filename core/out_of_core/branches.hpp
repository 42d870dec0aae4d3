// SPDX-License-Identifier: MIT
// A PointTree grown a bucket at a time, which is node for node the one grown at once.
#pragma once

#include <span>
#include <vector>

#include "index/nodes.hpp"
#include "out_of_core/buckets.hpp"

namespace nlpum::out_of_core {

/// A node whose square of the quadtree lies wholly in one bucket, so no other adds to it.
struct Branch {
  adaptive::Node node;
  adaptive::Bin first;  ///< Of its points.
  adaptive::Bin last;
};

struct Growth {
  std::vector<Branch> branches;  ///< In Z order. They hold all the bucket's points.
  adaptive::Buffer<adaptive::Node> nodes;
};

/// Takes a bucket's points, sorted and merged. Points and nodes count from the bucket's first.
Growth grow_branches(std::span<const Point> points, const adaptive::Bins& bins,
                     const BinRange& bucket, int threads);

/// Makes a bucket's node count from the whole tree's first point and first node.
inline void shift(adaptive::Node& node, std::size_t points_before, std::size_t nodes_before) {
  node.first += points_before;
  node.first_child += node.is_leaf() ? 0 : nodes_before;
}

/// The nodes from the root down to the shifted branches of all buckets. They go first in the tree,
/// and are fewer than twice the branches.
std::vector<adaptive::Node> grow_crown(std::span<const Branch> branches);

}  // namespace nlpum::out_of_core
