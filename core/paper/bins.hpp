// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "nlpum/geometry.hpp"
#include "paper/frame.hpp"

namespace nlpum::paper {

/// Points sorted into square bins, row by row; within a bin they keep the order given.
class Bins {
 public:
  Bins(std::span<const Point> points, Extent extent, double side);

  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::span<const Point> bin(std::size_t column, std::size_t row) const {
    return run(row, column, column);
  }

  /// The bin's middle, moved into the points' box.
  [[nodiscard]] Point middle(std::size_t column, std::size_t row) const;

  /// The mean x, y and z of each bin that has points.
  [[nodiscard]] std::vector<Point> means() const;

  /// Sets `found` to the points inside a disc. Returns false, in bounded time, if there are more
  /// than `limit`, or more than twice that in the bins around the disc.
  bool collect(const Point& centre, double radius, std::size_t limit,
               std::vector<Point>& found) const;

 private:
  [[nodiscard]] std::size_t index(double coordinate, std::size_t count) const;
  [[nodiscard]] std::span<const Point> run(std::size_t row, std::size_t first,
                                           std::size_t last) const;

  Extent extent_;
  double side_;
  std::size_t columns_;
  std::size_t rows_;
  std::vector<std::size_t> starts_;
  std::vector<Point> points_;
};

/// The radius of the widest gap between the points, as seen from the middles of the bins.
double fill_distance(const Bins& bins);

}  // namespace nlpum::paper
