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
    if (items.empty()) return;
    add(boxes, items);
    const double side = nodes_[0].box.side();
    scale_ = side > 0 ? (kSquares - 0.5) / side : 0;
    is_met_.resize(kSquares * kSquares);
    for (const adaptive::Box& box : boxes) {
      const int columns = square_of(box.x.high, box.y.low) - square_of(box.x.low, box.y.low) + 1;
      const int last = square_of(box.x.low, box.y.high);
      for (int first = square_of(box.x.low, box.y.low); first <= last; first += kSquares)
        std::fill_n(is_met_.begin() + first, columns, true);
    }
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

  /// False only if no box holds the place. It is much quicker than a search.
  [[nodiscard]] bool may_hold(double x, double y) const {
    return !nodes_.empty() && nodes_[0].box.holds(x, y) && is_met_[square_of(x, y)];
  }

  [[nodiscard]] bool meets(const adaptive::Box& box) const {
    bool any = false;
    for_each_meeting(box, [&](int /*item*/) { any = true; });
    return any;
  }

 private:
  static constexpr int kSquares = 256;  ///< Along each side of a grid over the boxes.

  /// Its descendants follow it.
  struct Node {
    adaptive::Box box;
    int size = 0;  ///< With them.
    int item = 0;
  };

  [[nodiscard]] int square_of(double x, double y) const {
    const adaptive::Box& whole = nodes_[0].box;
    return kSquares * static_cast<int>((y - whole.y.low) * scale_) +
           static_cast<int>((x - whole.x.low) * scale_);
  }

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
  double scale_ = 0;
  std::vector<bool> is_met_;  ///< For each square.
};

}  // namespace nlpum::water
