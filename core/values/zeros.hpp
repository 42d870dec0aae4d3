// SPDX-License-Identifier: MIT
// Values that are never negative and reach 0, such as rain, snow, or land beside a sea at 0.
#pragma once

#include <cmath>
#include <span>

#include "nlpum/geometry.hpp"

namespace nlpum::values {

/// Counts the values that are 0, and those that are the least above it.
class ZeroCount {
 public:
  void add(std::span<const Point> points);

  /// Whether 0 is commoner than the next value. On a slope that merely ends at 0 it is not.
  [[nodiscard]] bool piles_up() const { return zeros_ > at_least_; }
  [[nodiscard]] bool repeats() const { return zeros_ > 1; }

 private:
  std::size_t zeros_ = 0;
  double least_ = HUGE_VAL;
  std::size_t at_least_ = 0;
};

/// Whether the values above 0 change as much from one point to the next as showers do. Then a step
/// between two points is no sign of a cliff. The points must be in a shuffled order.
bool are_showers(std::span<const Point> points, bool geographic);

}  // namespace nlpum::values
