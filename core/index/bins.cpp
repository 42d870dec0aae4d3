// SPDX-License-Identifier: MIT
#include "index/bins.hpp"

#include <algorithm>
#include <stdexcept>

namespace nlpum::adaptive {
namespace {

/// Bins as shares of the points' box. Finer ones are lost to rounding. Coarser ones would save
/// little time, and blur a surface that is only sampled at a few cells.
constexpr double kFinestBin = 0x1p-44;
constexpr double kCoarsestBin = 1 / 511.3;

double bin_side(double box_side, double cell_size) {
  if (box_side == 0) {
    return 1;
  }
  if (cell_size > 0 && cell_size < kFinestBin * box_side) {
    throw std::invalid_argument(
        "the points lie more than 1e13 cells apart: remove the stray coordinate, or use larger "
        "cells");
  }
  return std::clamp(cell_size, kFinestBin * box_side, kCoarsestBin * box_side);
}

}  // namespace

Bin Bin::next() const {
  Bin after = *this;
  for (std::uint64_t bit = 1;; bit <<= 1) {
    if (((after.column ^= bit) & bit) != 0 || ((after.row ^= bit) & bit) != 0) {
      return after;
    }
  }
}

Bins::Bins(const Box& box, double cell_size) {
  const double side = bin_side(box.side(), cell_size);
  // The odd offsets keep gridded input off the bin edges, where rounding would pick the side.
  west_ = box.x.low - 0.3819660113 * side;
  south_ = box.y.low - 0.2928932188 * side;
  scale_ = 1 / side;
  levels_ = Bin{}.levels_to(of({box.x.high, box.y.high, 0}));
}

}  // namespace nlpum::adaptive
