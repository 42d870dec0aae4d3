// SPDX-License-Identifier: MIT
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>

#include "index/box.hpp"
#include "nlpum/geometry.hpp"

namespace nlpum::adaptive {

struct Bin {
  std::uint64_t column = 0;
  std::uint64_t row = 0;

  bool operator==(const Bin&) const = default;

  /// Which quarter of its square at `level + 1` this bin lies in, in Z order.
  [[nodiscard]] int quadrant(int level) const {
    return static_cast<int>(((column >> level) & 1) | (((row >> level) & 1) << 1));
  }

  /// How many levels up the least square is that holds both bins.
  [[nodiscard]] int levels_to(const Bin& other) const {
    return static_cast<int>(std::bit_width((column ^ other.column) | (row ^ other.row)));
  }

  /// In Z order.
  [[nodiscard]] Bin next() const;

  [[nodiscard]] bool precedes_in_z_order(const Bin& other) const {
    const std::uint64_t across = column ^ other.column;
    const std::uint64_t down = row ^ other.row;
    const bool column_decides = down < across && down < (down ^ across);
    return column_decides ? column < other.column : row < other.row;
  }
};

/// The square lattice on which points are sorted and merged. It is tied to the points, never to
/// the raster, so that the window has no say in a cell's value.
class Bins {
 public:
  Bins() = default;

  /// For points in `box`. Bins have the side `cell_size`, within bounds that the box sets.
  Bins(const Box& box, double cell_size);

  /// Bin numbers are below 2^levels().
  [[nodiscard]] int levels() const { return levels_; }

  [[nodiscard]] Bin of(const Point& point) const {
    return {static_cast<std::uint64_t>(static_cast<std::int64_t>((point.x - west_) * scale_)),
            static_cast<std::uint64_t>(static_cast<std::int64_t>((point.y - south_) * scale_))};
  }

  /// Whether no raster could tell the two apart. Passing through both would only raise a spike.
  [[nodiscard]] bool all_but_coincide(const Point& a, const Point& b) const {
    return (std::abs(a.x - b.x) + std::abs(a.y - b.y)) * scale_ < 1.37e-4;
  }

 private:
  double west_ = 0;
  double south_ = 0;
  double scale_ = 1;
  int levels_ = 0;
};

}  // namespace nlpum::adaptive
