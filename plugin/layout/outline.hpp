// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "cloud/cloud.hpp"
#include "nlpum/geometry.hpp"
#include "options/request.hpp"

namespace nlpum::plugin {

/// The union of polygons, edges included. Threads may share one.
class Outline {
 public:
  /// Closed rings: outer ones anticlockwise, and holes clockwise. There must be a vertex.
  explicit Outline(const std::vector<Line>& rings);

  /// Clears flags[i] if (x[i], y) is outside. x must ascend or descend.
  void clear_outside(std::span<const double> x, double y, std::span<std::uint8_t> flags) const;

  /// The ranges of x that it takes up between two values of y, sorted by their starts. They may
  /// overlap.
  [[nodiscard]] std::vector<Edges> spans_between(double low, double high) const;

 private:
  struct Side {
    Point from;
    Point to;
  };

  [[nodiscard]] std::size_t strip_of(double y) const;
  void add_spans(double y, std::vector<Edges>& spans) const;

  Edges y_range_;
  double slack_ = 0;  ///< Rounding must not put a centre that is on an edge outside.
  std::vector<std::vector<Side>> strips_;  ///< The sides that reach into each range of y.
};

/// The convex hull as a closed, anticlockwise ring. The cloud must have a point.
Line convex_hull(const Cloud& cloud);

}  // namespace nlpum::plugin
