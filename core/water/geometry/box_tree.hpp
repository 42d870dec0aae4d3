// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "base/extent.hpp"

namespace nlpum::water {

/// Finds which of many boxes meet another.
class BoxTree {
 public:
  BoxTree() = default;
  explicit BoxTree(std::span<const adaptive::Box> boxes) {
    std::vector<int> items(boxes.size());
    std::iota(items.begin(), items.end(), 0);
    if (!items.empty()) add(boxes, items);
  }

  /// Calls visit(i) for each boxes[i] that does.
  template <class Visit>
  void for_each_meeting(const adaptive::Box& box, const Visit& visit) const {
    for (std::size_t i = 0; i < nodes_.size();) {
      const Node& node = nodes_[i];
      const bool meets = node.box.meets(box);
      if (meets && node.size == 1) visit(node.item);
      i += meets ? 1 : node.size;
    }
  }

 private:
  /// Its descendants follow it.
  struct Node {
    adaptive::Box box;
    int size = 0;  ///< With them.
    int item = 0;
  };

  void add(std::span<const adaptive::Box> boxes, std::span<int> items) {
    adaptive::Box whole;
    for (const int item : items) whole.add(boxes[item]);
    nodes_.push_back({whole, 2 * static_cast<int>(items.size()) - 1, items[0]});
    if (items.size() == 1) return;
    const auto axis = whole.x.length() > whole.y.length() ? &adaptive::Box::x : &adaptive::Box::y;
    const std::size_t half = items.size() / 2;
    std::ranges::nth_element(items, items.begin() + static_cast<int>(half), {},
                             [&](int item) { return (boxes[item].*axis).middle(); });
    add(boxes, items.first(half));
    add(boxes, items.subspan(half));
  }

  std::vector<Node> nodes_;
};

}  // namespace nlpum::water
