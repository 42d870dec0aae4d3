// SPDX-License-Identifier: MIT
#pragma once

#include <cmath>
#include <cstdint>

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
  /// The odd offsets keep gridded input off the bin edges, where rounding would pick the side.
  Bins(double west, double south, double side)
      : west_(west - 0.3819660113 * side), south_(south - 0.2928932188 * side), scale_(1 / side) {}

  [[nodiscard]] Bin of(const Point& point) const {
    return {static_cast<std::uint64_t>(static_cast<std::int64_t>((point.x - west_) * scale_)),
            static_cast<std::uint64_t>(static_cast<std::int64_t>((point.y - south_) * scale_))};
  }

  /// Whether no raster could tell the two apart. Passing through both would only raise a spike.
  [[nodiscard]] bool all_but_coincide(const Point& a, const Point& b) const {
    return (std::abs(a.x - b.x) + std::abs(a.y - b.y)) * scale_ < 1.37e-4;
  }

 private:
  double west_;
  double south_;
  double scale_;
};

}  // namespace nlpum::adaptive
