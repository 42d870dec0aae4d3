// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <array>

#include "adaptive/gap/lattice.hpp"

namespace nlpum::adaptive {

/// Some of a block's nodes, as one bit for each.
class NodeSet {
 public:
  using Row = __uint128_t;

  void add(int node) { rows_[node / kBlockSide] |= Row{1} << (node % kBlockSide); }
  [[nodiscard]] bool holds(int node) const {
    return (rows_[node / kBlockSide] >> (node % kBlockSide) & 1) != 0;
  }
  [[nodiscard]] Row row(int index) const { return rows_[index]; }

  /// The other nodes, but for the `first` and `last` so many rows and columns.
  [[nodiscard]] NodeSet others(int first = 0, int last = 0) const {
    const Row inside = ((Row{1} << (kBlockSide - first - last)) - 1) << first;
    NodeSet result;
    for (int j = first; j < kBlockSide - last; ++j) {
      result.rows_[j] = ~rows_[j] & inside;
    }
    return result;
  }

  /// Each node becomes the square from `before` nodes before it to `after` nodes after it.
  [[nodiscard]] NodeSet grown(int before, int after) const {
    NodeSet result;
    for (int j = 0; j < kBlockSide; ++j) {
      Row wide = rows_[j];
      for (int i = 0; i < before + after; ++i) {
        wide |= wide << 1;
      }
      wide = wide >> before & ((Row{1} << kBlockSide) - 1);
      for (int k = std::max(j - before, 0); k <= std::min(j + after, kBlockSide - 1); ++k) {
        result.rows_[k] |= wide;
      }
    }
    return result;
  }

 private:
  std::array<Row, kBlockSide> rows_{};
};

}  // namespace nlpum::adaptive
