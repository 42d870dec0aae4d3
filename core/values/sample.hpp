// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "nlpum/geometry.hpp"

namespace nlpum::values {

/// Draws the points that a model of the values is learnt from. The draw depends on their positions
/// alone, and not on their order or on how they are cut into batches.
class Sample {
 public:
  /// This many positions settle a slope to a hundredth of the scatter, in a fifth of a second.
  static constexpr std::size_t kMostPositions = 10'000;

  void add(std::span<const Point> points);

  /// In a shuffled order, with the mean of the values at each position.
  [[nodiscard]] std::vector<Point> points() const;

 private:
  struct Station {
    Point mean;
    std::size_t count = 0;
  };

  std::map<std::uint64_t, Station> stations_;  ///< By a hash of the position.
};

}  // namespace nlpum::values
