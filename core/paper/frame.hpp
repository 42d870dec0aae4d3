// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "nlpum/geometry.hpp"

namespace nlpum::paper {

/// The size of the points' box, whose lower corner is the origin and whose longer side is 1.
struct Extent {
  double width = 0;
  double height = 0;
};

/// Maps the caller's units to the paper's: the points' box into the unit square, z onto [0, 1].
class Frame {
 public:
  explicit Frame(std::span<const Point> points);

  [[nodiscard]] Extent extent() const { return {x(high_.x), y(high_.y)}; }
  [[nodiscard]] double x(double value) const { return (value - low_.x) / length_; }
  [[nodiscard]] double y(double value) const { return (value - low_.y) / length_; }
  [[nodiscard]] double restore_z(double unit) const { return low_.z + unit * (high_.z - low_.z); }

  /// The points in the paper's units and in one fixed order, with the mean z at repeated positions.
  [[nodiscard]] std::vector<Point> normalise(std::vector<Point> points) const;

 private:
  Point low_;
  Point high_;
  double length_ = 1;
};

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
