// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "index/bins.hpp"
#include "index/box.hpp"
#include "index/buffer.hpp"

namespace nlpum::adaptive {

/// A run of the sorted points, in a tight box. It holds no pointer, so that a file can hold it.
struct Node {
  Box box;
  std::size_t first = 0;
  std::size_t count = 0;
  std::size_t first_child = 0;
  std::size_t child_count = 0;

  [[nodiscard]] bool is_leaf() const { return child_count == 0; }
};

/// A node with no more points than this is a leaf.
constexpr std::size_t kLeafPoints = 32;

/// Parts a node at the coarsest level where its points differ, which skips empty levels. They must
/// lie in two bins or more. Writes two to four nodes with no box to `room`, and returns how many.
std::size_t split(const Node& node, std::span<const Point> points, const Bins& bins, Node* room);

/// The quadtrees under `roots`, which need no box, and come first in the result.
Buffer<Node> grow_nodes(std::vector<Node> roots, std::span<const Point> points, const Bins& bins,
                        int threads);

}  // namespace nlpum::adaptive
