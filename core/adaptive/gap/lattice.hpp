// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <cstdint>

#include "adaptive/common/stencil.hpp"
#include "index/box.hpp"

namespace nlpum::adaptive {

/// A block owns kBlockCore nodes a side. It is solved with a halo round them, and is blended with
/// its neighbours over kBlockOverlap nodes on each side of their border.
constexpr int kBlockCore = 64;
constexpr int kBlockHalo = 12;
constexpr int kBlockOverlap = 4;
constexpr int kBlockSide = kBlockCore + 2 * kBlockHalo;
constexpr int kBlockNodes = kBlockSide * kBlockSide;

/// A value for each node of a block, row by row.
template <class Value>
using BlockArray = std::array<Value, kBlockNodes>;

struct BlockKey {
  int level = 0;
  std::int64_t column = 0;
  std::int64_t row = 0;

  bool operator==(const BlockKey&) const = default;
};

/// Where the nodes of one block stand.
struct BlockFrame {
  Vector first_node;
  double spacing = 0;
  int level = 0;

  /// In node spacings from the first node.
  [[nodiscard]] Vector local(double x, double y) const {
    const double scale = 1 / spacing;
    return {(x - first_node.x) * scale, (y - first_node.y) * scale};
  }
  [[nodiscard]] Vector place(double column, double row) const {
    return {first_node.x + column * spacing, first_node.y + row * spacing};
  }
  /// The square whose points the block uses. It leaves out the nodes on the border.
  [[nodiscard]] Box inner_box() const {
    const Vector low = place(1.5, 1.5);
    const Vector high = place(kBlockSide - 2.5, kBlockSide - 2.5);
    return {{low.x, high.x}, {low.y, high.y}};
  }
};

/// Square lattices whose spacing doubles from each level to the next. They are tied to the points,
/// never to the raster, so that the window has no say in a cell's value.
class Lattices {
 public:
  /// Level 0 has the wanted spacing, unless the cells are much wider. `cell_size` may be 0.
  Lattices(const Box& points, double wanted_spacing, double cell_size);

  /// On this level the points span a few nodes at most.
  [[nodiscard]] int top_level() const { return top_level_; }

  /// In node spacings of level 0, from the origin that all levels share.
  [[nodiscard]] Vector local(double x, double y) const {
    return {(x - origin_.x) / finest_spacing_, (y - origin_.y) / finest_spacing_};
  }
  [[nodiscard]] BlockFrame frame(const BlockKey& key) const;

 private:
  double finest_spacing_;
  int top_level_ = 0;
  Vector origin_;
};

}  // namespace nlpum::adaptive
