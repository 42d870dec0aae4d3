// SPDX-License-Identifier: MIT
// The maximum flow of Boykov and Kolmogorov (2004), from the cells that gain to those that lose.
// Only the sources grow search trees, so open ground, which has none, is never visited.
#include "ground/min_cut.hpp"

#include <algorithm>
#include <deque>
#include <utility>

namespace nlpum::ground {
namespace {

class MaxFlow {
 public:
  MaxFlow(CutCosts costs, int columns)
      : room_(std::move(costs.links)), excess_(std::move(costs.gains)), nodes_(excess_.size()) {
    for (int way = 0; way < 8; ++way)
      offsets_[way] = kNeighbours[way].up * columns + kNeighbours[way].across;
    for (int cell = 0; cell < std::ssize(nodes_); ++cell) {
      if (excess_[cell] > 0) nodes_[cell] = {.parent = kRoot, .is_active = true};
    }
  }

  /// When no more can flow, the trees hold the cells that the sources still reach.
  Mask reached() {
    // The roots join the queue a few rows at a time, which keeps the work in the cache.
    for (int cell = 0; cell < std::ssize(nodes_); ++cell) {
      if (nodes_[cell].is_active) active_.push_back(cell);
      if (cell % kCellsAtOnce == 0) grow();
    }
    grow();
    Mask mask(nodes_.size());
    for (std::size_t i = 0; i < mask.size(); ++i) mask[i] = nodes_[i].parent != kFree ? 1 : 0;
    return mask;
  }

 private:
  static constexpr int kCellsAtOnce = 1 << 15;
  // A parent below these is the way to it.
  static constexpr std::uint8_t kRoot = 8;
  static constexpr std::uint8_t kOrphan = 9;
  static constexpr std::uint8_t kFree = 10;

  struct Node {
    std::int32_t checked = 0;  ///< The last augmentation after which it was known to have a root.
    std::uint16_t depth = 0;   ///< Only a hint, for short paths.
    std::uint8_t parent = kFree;
    bool is_active = false;
  };

  [[nodiscard]] int parent_of(int cell) const { return cell + offsets_[nodes_[cell].parent]; }

  void activate(int cell) {
    if (!std::exchange(nodes_[cell].is_active, true)) active_.push_back(cell);
  }

  void grow() {
    for (; !active_.empty(); active_.pop_front()) {
      const int cell = active_.front();
      Node& node = nodes_[cell];
      node.is_active = false;
      for (int way = 0; way < 8 && node.parent != kFree;) {
        const int next = cell + offsets_[way];
        if (room_[cell][way] == 0 || nodes_[next].parent != kFree) {
          ++way;
        } else if (excess_[next] < 0) {
          augment(cell, way);
          for (; !orphans_.empty(); orphans_.pop_front()) adopt(orphans_.front());
        } else {
          nodes_[next].parent = opposite(way);
          nodes_[next].checked = node.checked;
          nodes_[next].depth = node.depth + 1;
          activate(next);
        }
      }
    }
  }

  void push(int from, int way, int amount) {
    std::int16_t& back = room_[from + offsets_[way]][opposite(way)];
    room_[from][way] = static_cast<std::int16_t>(room_[from][way] - amount);
    back = static_cast<std::int16_t>(back + amount);
  }

  void orphan(int cell) {
    nodes_[cell].parent = kOrphan;
    orphans_.push_back(cell);
  }

  /// Sends all that fits from the root of `last` to the sink beside it.
  void augment(int last, int way) {
    ++augmentations_;
    const int sink = last + offsets_[way];
    int amount = std::min<int>(-excess_[sink], room_[last][way]);
    int root = last;
    for (; nodes_[root].parent != kRoot; root = parent_of(root))
      amount = std::min<int>(amount, room_[parent_of(root)][opposite(nodes_[root].parent)]);
    amount = std::min(amount, excess_[root]);
    push(last, way, amount);
    excess_[sink] += amount;
    for (int cell = last; cell != root;) {
      const int parent = parent_of(cell);
      const int down = opposite(nodes_[cell].parent);
      push(parent, down, amount);
      if (room_[parent][down] == 0) orphan(cell);
      cell = parent;
    }
    if ((excess_[root] -= amount) == 0) orphan(root);
    std::ranges::reverse(orphans_);  // Those nearest to the root first.
  }

  /// Returns -1 if the cell hangs from an orphan.
  int depth_of(int cell) {
    int depth = 0;
    int top = cell;
    for (; nodes_[top].checked != augmentations_ && nodes_[top].parent < kRoot; ++depth)
      top = parent_of(top);
    if (nodes_[top].parent == kOrphan) return -1;
    if (nodes_[top].parent != kRoot) depth += nodes_[top].depth;
    for (int left = depth; cell != top; cell = parent_of(cell)) {
      nodes_[cell].checked = augmentations_;
      nodes_[cell].depth = static_cast<std::uint16_t>(left--);
    }
    return depth;
  }

  /// Calls visit(neighbour, way) for each neighbour that is in a tree.
  template <class Visit>
  void for_each_in_tree(int cell, const Visit& visit) const {
    for (int way = 0; way < 8; ++way) {
      const int other = cell + offsets_[way];
      if (other >= 0 && other < std::ssize(nodes_) && nodes_[other].parent != kFree)
        visit(other, way);
    }
  }

  void adopt(int cell) {
    int least = INT32_MAX;
    std::uint8_t parent = kFree;
    for_each_in_tree(cell, [&](int other, int way) {
      const int depth = room_[other][opposite(way)] > 0 ? depth_of(other) : -1;
      if (depth < 0 || depth >= least) return;
      least = depth;
      parent = static_cast<std::uint8_t>(way);
    });
    nodes_[cell].parent = parent;
    if (parent != kFree) {
      nodes_[cell].checked = augmentations_;
      nodes_[cell].depth = static_cast<std::uint16_t>(least + 1);
      return;
    }
    for_each_in_tree(cell, [&](int other, int way) {
      if (room_[other][opposite(way)] > 0) activate(other);
      if (nodes_[other].parent == opposite(way)) orphan(other);
    });
  }

  std::vector<std::array<std::int16_t, 8>> room_;
  std::vector<std::int32_t> excess_;
  std::vector<Node> nodes_;
  std::array<int, 8> offsets_{};
  std::deque<int> active_;
  std::deque<int> orphans_;
  std::int32_t augmentations_ = 0;
};

}  // namespace

Mask min_cut(CutCosts costs, int columns) { return MaxFlow(std::move(costs), columns).reached(); }

}  // namespace nlpum::ground
