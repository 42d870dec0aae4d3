// SPDX-License-Identifier: MIT
#pragma once

#include <initializer_list>
#include <memory>

#include "adaptive/gap/lattice.hpp"

namespace nlpum::adaptive {

/// A float for each node of a block, with zeros before and after. A loop over all the nodes can
/// then read each one's neighbours with no test for the border.
class NodeValues {
 public:
  /// How many rows of zeros there are at each end.
  static constexpr int kLongestStride = 3;

  [[nodiscard]] float* data() { return &values_[kPadding]; }
  [[nodiscard]] const float* data() const { return &values_[kPadding]; }
  float& operator[](int node) { return data()[node]; }
  const float& operator[](int node) const { return data()[node]; }

 private:
  static constexpr int kPadding = kLongestStride * kBlockSide + 8;

  alignas(32) std::array<float, kBlockNodes + 2 * kPadding> values_{};
};

/// A symmetric 2 x 2 matrix on each node.
struct NodeTensors {
  NodeValues xx, xy, yy;
};

/// Node values on the heap. Aligned new would serve, but at this size it fragments glibc's heap,
/// and the program's memory doubles.
template <class Values>
class OnHeap {
 public:
  OnHeap() : bytes_(new std::byte[kRoom]) {
    static_assert(std::is_trivially_destructible_v<Values>);
    void* start = bytes_.get();
    std::size_t room = kRoom;
    values_ = new (std::align(alignof(Values), sizeof(Values), start, room)) Values;
  }

  Values& operator*() const { return *values_; }

 private:
  static constexpr std::size_t kRoom = sizeof(Values) + alignof(Values);

  std::unique_ptr<std::byte[]> bytes_;
  Values* values_;
};

/// Calls use(node) for the nodes that are not on the border.
template <class Use>
void for_inner_nodes(const Use& use) {
  for (int row = 1; row < kBlockSide - 1; ++row) {
    for (int node = row * kBlockSide + 1; node < (row + 1) * kBlockSide - 1; ++node) {
      use(node);
    }
  }
}

inline void clear_border(NodeValues& values) {
  for (int i = 0; i < kBlockSide; ++i) {
    values[i] = values[kBlockNodes - 1 - i] = 0;
    values[i * kBlockSide] = values[kBlockNodes - 1 - i * kBlockSide] = 0;
  }
}

/// Blurs with the weights 1/4, 1/2, 1/4 along both axes, once for each stride between nodes. The
/// end of a row wraps into the next row, so the strides must sum to less than the unused part of
/// the halo.
void blur(NodeValues& values, std::initializer_list<int> strides, NodeValues& scratch);

}  // namespace nlpum::adaptive
