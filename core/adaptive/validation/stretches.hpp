// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <cstddef>
#include <optional>

#include "index/point_tree.hpp"

namespace nlpum::adaptive {

/// Cuts tracks, contours and sections into stretches about as long as the gaps between them are
/// wide. A withheld point is then as far from the rest as a cell between the lines is.
///
/// The stretches are what lies in the squares of a lattice. This is block cross-validation.
class Stretches {
 public:
  /// One square in each three by three belongs to a fold.
  static constexpr int kFolds = 9;

  /// Has none.
  Stretches() = default;
  explicit Stretches(const PointTree& tree);

  /// The side of the squares, or 0 if no points lie along lines.
  [[nodiscard]] double length() const { return length_; }

  /// The fold of the tree's point of that rank, if it lies on a line.
  [[nodiscard]] std::optional<int> fold(const PointTree& tree, std::size_t rank) const;

 private:
  /// The sorted points are judged in equal parts, since only some of a survey may be lines.
  static constexpr std::size_t kMostParts = 16;

  std::size_t parts_ = 1;
  std::array<bool, kMostParts> is_on_lines_{};
  double length_ = 0;
};

}  // namespace nlpum::adaptive
