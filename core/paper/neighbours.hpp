// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "nlpum/geometry.hpp"
#include "paper/bins.hpp"
#include "paper/frame.hpp"

namespace nlpum::paper {

/// The data that one disc is fitted to.
struct Stencil {
  std::vector<Point> points;
  double radius = 0;  ///< Larger than the disc's if that had too few points.
  bool even = false;  ///< The points are the disc's own and are spread all over it.
};

/// Finds a bounded number of points for any disc, however empty or full it is.
class Neighbours {
 public:
  Neighbours(std::span<const Point> points, Extent extent, double radius);

  [[nodiscard]] const Bins& bins() const { return points_; }

  /// The points within the discs' radius of a position or, if too many, their means by bins.
  [[nodiscard]] std::vector<Point> around(const Point& position) const {
    return gather(position, 0);
  }

  /// Never empty.
  [[nodiscard]] Stencil stencil(const Point& centre) const;

 private:
  [[nodiscard]] double radius_at(std::size_t level) const;
  [[nodiscard]] std::vector<Point> gather(const Point& centre, std::size_t level) const;
  [[nodiscard]] bool fills_disc(const Point& centre, std::span<const Point> points) const;

  Extent extent_;
  double radius_;
  Bins points_;
  /// Level k has one mean for each bin and serves discs widened 2^k times; the last spans the box.
  std::vector<Bins> means_;
};

}  // namespace nlpum::paper
