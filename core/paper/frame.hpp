// SPDX-License-Identifier: MIT
#pragma once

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

}  // namespace nlpum::paper
