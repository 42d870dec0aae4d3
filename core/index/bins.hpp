// SPDX-License-Identifier: MIT
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "base/extent.hpp"
#include "index/constants.hpp"
#include "index/noisy_point.hpp"
#include "nlpum/geometry.hpp"

namespace nlpum::adaptive {

struct Bin {
  std::uint64_t column = 0;
  std::uint64_t row = 0;

  bool operator==(const Bin&) const = default;

  /// Which quarter of its square at `level + 1` this bin lies in, in Morton order.
  [[nodiscard]] int quadrant(int level) const {
    return static_cast<int>(((column >> level) & 1) | (((row >> level) & 1) << 1));
  }

  /// How many levels up the least square is that holds both bins.
  [[nodiscard]] int levels_to(const Bin& other) const {
    return static_cast<int>(std::bit_width((column ^ other.column) | (row ^ other.row)));
  }

  /// The bin that follows this one in Morton order.
  [[nodiscard]] Bin next() const;

  [[nodiscard]] bool precedes_in_morton_order(const Bin& other) const {
    const std::uint64_t across = column ^ other.column;
    const std::uint64_t down = row ^ other.row;
    const bool column_decides = down < across && down < (down ^ across);
    return column_decides ? column < other.column : row < other.row;
  }
};

/// The square lattice on which points are sorted and merged. It depends on the points and not on
/// the raster, so a cell's value does not depend on the window.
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

  /// Whether two points are so close that a surface through both would only have a spike there.
  [[nodiscard]] bool all_but_coincide(const Point& a, const Point& b) const {
    return (std::abs(a.x - b.x) + std::abs(a.y - b.y)) * scale_ < kCoincidentDistance;
  }

 private:
  double west_ = 0;
  double south_ = 0;
  double scale_ = 1;
  int levels_ = 0;
};

inline bool by_value(const Point& a, const Point& b) {
  return std::tie(a.x, a.y, a.z) < std::tie(b.x, b.y, b.z);
}

/// Puts the points in the Morton order of their bins, and by_value() within a bin: one order,
/// whatever order they came in. `spare` has room for as many points.
void sort_in_morton_order(std::span<Point> points, Point* spare, const Bins& bins, int threads);
void sort_in_morton_order(std::span<NoisyPoint> points, NoisyPoint* spare, const Bins& bins,
                          int threads);

/// The points' indices in Morton order. Visiting them in that order reads a tree in a file
/// sequentially.
std::vector<std::size_t> in_morton_order(std::span<const Point> points, int threads);

}  // namespace nlpum::adaptive
