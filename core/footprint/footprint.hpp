// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "base/extent.hpp"

namespace nlpum::footprint {

/// The concave outline of a survey, with its holes filled.
struct Footprint {
  /// Closed and anticlockwise, one for each site. They do not cross, but may have no area: a ring
  /// runs out and back along a line of points, and stays on a lone point.
  std::vector<Line> rings;
  double aspect = 1;  ///< The length of a unit of x in those of y, which all lengths here are in.
  double margin = 0;  ///< No point lies farther outside the rings.

  [[nodiscard]] double area() const;
  [[nodiscard]] double perimeter() const;
  /// The step between so many points, if they were spread evenly over it or along it.
  [[nodiscard]] double spacing(std::size_t count) const;
  /// The rings, grown by the margin and by a rectangle of these half sides in x and y. They may
  /// overlap: a place is inside if they wind round it at all.
  [[nodiscard]] std::vector<Line> grown(double half_x, double half_y) const;
  /// The share of a grid that lies outside, by more than `distance`. It is judged at 1024 places.
  [[nodiscard]] double share_beyond(const Grid& grid, double distance) const;
};

/// What stands for a survey's points when it is outlined.
struct Sample {
  std::vector<Point> points;    ///< One or more, picked from squares along the survey's edges.
  double square = 0;            ///< The side of those squares.
  std::vector<Point> stakes{};  ///< The corners of larger squares that are known to be inside.
  double stake_step = 0;        ///< The side of those.
};

/// The caller adds to the margin for the points that the sample leaves out.
Footprint trace(const Sample& sample, double aspect);

}  // namespace nlpum::footprint
