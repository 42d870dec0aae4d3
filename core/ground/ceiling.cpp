// SPDX-License-Identifier: MIT
#include "ground/ceiling.hpp"

#include "ground/constants.hpp"

namespace nlpum::ground {

Ceiling::Ceiling(const LowestPoints& lowest, const Voronoi& nearest)
    : columns_(lowest.columns / kBlock + 3),
      clearance_(kClearance * lowest.cell),
      heights_(static_cast<std::size_t>(columns_) * (lowest.rows / kBlock + 3), -HUGE_VALF) {
  if (nearest[0] == Voronoi::kNone) return;
  std::vector<float> highest = heights_;
  for (int row = 0; row < lowest.rows; ++row) {
    for (int column = 0; column < lowest.columns; ++column) {
      float& own = highest[(row / kBlock + 1) * columns_ + column / kBlock + 1];
      own = std::max(own, lowest.samples[nearest[lowest.index(column, row)]].z);
    }
  }
  for (int block = 0; block < std::ssize(highest); ++block) {
    if (highest[block] > -HUGE_VALF) raise_around(block, highest[block]);
  }
}

void Ceiling::raise(int column, int row, float ground) {
  raise_around((row / kBlock + 1) * columns_ + column / kBlock + 1, ground);
}

void Ceiling::raise_around(int block, float ground) {
  for (const int middle : {block - columns_, block, block + columns_}) {
    for (int i = middle - 1; i <= middle + 1; ++i)
      heights_[i] = std::max(heights_[i], ground + clearance_);
  }
}

}  // namespace nlpum::ground
