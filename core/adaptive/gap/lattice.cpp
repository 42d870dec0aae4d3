// SPDX-License-Identifier: MIT
#include "adaptive/gap/lattice.hpp"

#include <cmath>

#include "adaptive/gap/constants.hpp"
#include "index/constants.hpp"

namespace nlpum::adaptive {

Lattices::Lattices(const Box& points, double wanted_spacing, double cell_size)
    : finest_spacing_(std::max({wanted_spacing,
                                kSpacingInCells * std::min(cell_size, kCoarsestBin * points.side()),
                                kLeastSpacing * points.side()})) {
  double top_spacing = finest_spacing_;
  for (; top_spacing < points.side() / 3.1; top_spacing *= 2) {
    ++top_level_;
  }
  // A third is 0.0101... in binary, so the points stay clear of block borders on all coarse levels.
  // The odd offsets keep gridded points from lying halfway between nodes.
  const double third = kBlockCore * top_spacing / 3;
  origin_ = {points.x.middle() - third + 0.0731 * finest_spacing_,
             points.y.middle() - third + 0.1193 * finest_spacing_};
}

BlockFrame Lattices::frame(const BlockKey& key) const {
  const double spacing = std::ldexp(finest_spacing_, key.level);
  return {{origin_.x + spacing * static_cast<double>(key.column * kBlockCore - kBlockHalo),
           origin_.y + spacing * static_cast<double>(key.row * kBlockCore - kBlockHalo)},
          spacing,
          key.level};
}

}  // namespace nlpum::adaptive
