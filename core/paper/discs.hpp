// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <cstddef>

#include "paper/frame.hpp"

namespace nlpum::paper {

/// The discs' centres along one side of the box: equally spaced, both ends included.
class DiscAxis {
 public:
  struct Range {
    int begin;
    int end;
  };

  DiscAxis(double length, int discs_per_unit, double radius);

  [[nodiscard]] double centre(int index) const { return index * spacing_; }

  /// Moves a coordinate from far outside the box to the last place that discs cover well.
  [[nodiscard]] double confine(double value) const {
    return std::clamp(value, -radius_ / 2, length_ + radius_ / 2);
  }

  /// The discs that may reach into [low, high].
  [[nodiscard]] Range reaching(double low, double high) const;

 private:
  double length_;
  double radius_;
  int count_;
  double spacing_;
};

/// The cover of equal discs.
struct Discs {
  double radius;
  DiscAxis x;
  DiscAxis y;
};

Discs lay_discs(std::size_t point_count, Extent extent);

}  // namespace nlpum::paper
