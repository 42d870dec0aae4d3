// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <cstdint>

#include "adaptive/common/stencil.hpp"
#include "base/extent.hpp"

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

/// Square lattices whose spacing doubles from each level to the next. They depend on the points and
/// not on the raster, so a cell's value does not depend on the window.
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

/// The coefficients of a bicubic B-spline, one on each node of a block.
using Spline = BlockArray<double>;

/// The weights of four nodes in a row, at the fraction `t` of the way from the second to the third.
inline std::array<double, 4> cubic_weights(double t) {
  constexpr double kSixth = 1.0 / 6;
  const double s = 1 - t;
  return {kSixth * s * s * s, 4 * kSixth + t * t * (t / 2 - 1), 4 * kSixth + s * s * (s / 2 - 1),
          kSixth * t * t * t};
}

/// `place` is in node spacings from the first node, and more than one node inside the border.
template <int kSide = kBlockSide, class Number, std::size_t kNodes>
double spline_value(const std::array<Number, kNodes>& spline, Vector place) {
  const int column = static_cast<int>(place.x);
  const int row = static_cast<int>(place.y);
  const std::array across = cubic_weights(place.x - column);
  const std::array down = cubic_weights(place.y - row);
  const Number* const first = &spline[(row - 1) * kSide + column - 1];
  std::array<double, 4> sums{};
  for (int j = 0; j < 4; ++j) {
    for (int i = 0; i < 4; ++i) {
      sums[i] += down[j] * first[j * kSide + i];
    }
  }
  return (across[0] * sums[0] + across[2] * sums[2]) + (across[1] * sums[1] + across[3] * sums[3]);
}

/// A spline without the part of the halo that is never read. A plane is kept in doubles, so that
/// planes stay exact, and the remainder is kept in floats.
class PackedSpline {
 public:
  /// `relief` is the range of the heights, which must be above 0.
  PackedSpline(const Spline& spline, double relief)
      : level_(spline.front()),
        slope_{(spline[kBlockSide - 1] - level_) / (kBlockSide - 1),
               (spline[kBlockNodes - kBlockSide] - level_) / (kBlockSide - 1)},
        relief_(relief) {
    const double scale = 1 / relief;
    for (int row = kCut, node = 0; row < kCut + kSide; ++row) {
      for (int column = kCut; column < kCut + kSide; ++column, ++node) {
        rest_[node] =
            static_cast<float>(scale * (spline[row * kBlockSide + column] - plane(column, row)));
      }
    }
  }

  [[nodiscard]] double coefficient(int column, int row) const {
    return plane(column, row) + relief_ * rest_[(row - kCut) * kSide + column - kCut];
  }
  [[nodiscard]] double value(Vector place) const {
    return plane(place.x, place.y) +
           relief_ * spline_value<kSide>(rest_, {place.x - kCut, place.y - kCut});
  }

 private:
  static constexpr int kCut = kBlockHalo - kBlockOverlap - 2;
  static constexpr int kSide = kBlockSide - 2 * kCut + 1;

  [[nodiscard]] double plane(double x, double y) const {
    return level_ + (slope_.x * x + slope_.y * y);
  }

  double level_;
  Vector slope_;
  double relief_;
  std::array<float, std::size_t{kSide} * kSide> rest_;
};

}  // namespace nlpum::adaptive
