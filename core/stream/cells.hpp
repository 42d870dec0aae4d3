// SPDX-License-Identifier: MIT
// Positions here count cells from the raster's origin, and may lie outside the raster.
#pragma once

#include <compare>
#include <cstdint>
#include <vector>

#include "base/extent.hpp"

namespace nlpum::stream {

/// In cells. Positions that are closer than this differ only by rounding.
constexpr double kRounding = 1e-6;

struct Cell {
  std::int64_t row = 0;
  std::int64_t column = 0;

  bool operator==(const Cell&) const = default;
  std::strong_ordering operator<=>(const Cell& other) const {
    return row != other.row ? row <=> other.row : column <=> other.column;
  }
};

/// A position on an edge belongs to the later cell, as it does in GDAL.
Cell cell_at(const Point& position);

/// The cells that the line passes through within `bounds`, in order.
std::vector<Cell> crossed_cells(const Line& line, const adaptive::Box& bounds);

}  // namespace nlpum::stream
