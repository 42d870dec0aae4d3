// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "base/extent.hpp"
#include "base/parallel.hpp"

namespace nlpum::top {

/// The points that are still kept, sorted into square bins that divide the blocks evenly.
class BinnedPoints {
 public:
  BinnedPoints(std::span<const Point> points, std::span<const std::uint8_t> kept) {
    const adaptive::Box box = adaptive::measure(points, 1).box;
    first_x_ = std::floor(box.x.low / kBlock);
    first_y_ = std::floor(box.y.low / kBlock);
    block_columns_ = block_column(box.x.high) + 1;
    block_rows_ = block_row(box.y.high) + 1;
    counts_.resize(static_cast<std::size_t>(block_columns_) * block_rows_);
    constexpr double kPointsInBin = 3;
    split_ = static_cast<int>(std::sqrt(static_cast<double>(points.size()) / kPointsInBin /
                                        static_cast<double>(counts_.size()))) +
             1;

    starts_.resize(counts_.size() * split_ * split_ + 2);
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (kept[i] == 0) continue;
      ++counts_[block_row(points[i].y) * block_columns_ + block_column(points[i].x)];
      ++starts_[bin_of(points[i]) + 2];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    sorted_.resize(starts_.back());
    sources_.resize(starts_.back());
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (kept[i] == 0) continue;
      const std::size_t place = starts_[bin_of(points[i]) + 1]++;
      sorted_[place] = points[i];
      sources_[place] = i;
    }
  }

  /// Clears the flag of each point for which the test fails.
  template <class Test>
  void keep_if(std::span<std::uint8_t> kept, int threads, const Test& test) const {
    parallel_chunks(sorted_.size(), 4096, threads, [&](std::size_t first, std::size_t count) {
      for (std::size_t i = first; i < first + count; ++i)
        kept[sources_[i]] = test(sorted_[i]) ? 1 : 0;
    });
  }

  /// Empty blocks do not count, so that it is no larger beside a lake.
  [[nodiscard]] double spacing(const Point& at) const {
    double points = 0;
    double blocks = 0;
    const int column = block_column(at.x);
    const int row = block_row(at.y);
    for (int j = std::max(row - 1, 0); j <= std::min(row + 1, block_rows_ - 1); ++j) {
      for (int i = std::max(column - 1, 0); i <= std::min(column + 1, block_columns_ - 1); ++i) {
        points += counts_[j * block_columns_ + i];
        blocks += counts_[j * block_columns_ + i] > 0 ? 1 : 0;
      }
    }
    return kBlock * std::sqrt(blocks / points);
  }

  /// Calls visit(offset, index) for each point within the radius, until that returns false.
  template <class Visit>
  void for_each_near(const Point& at, double radius, const Visit& visit) const {
    const int west = bin_column(at.x - radius);
    const int east = bin_column(at.x + radius);
    for (int row = bin_row(at.y - radius), last = bin_row(at.y + radius); row <= last; ++row) {
      const std::size_t bins = static_cast<std::size_t>(row) * block_columns_ * split_;
      for (std::size_t i = starts_[bins + west]; i < starts_[bins + east + 1]; ++i) {
        const Point offset{sorted_[i].x - at.x, sorted_[i].y - at.y, sorted_[i].z - at.z};
        if (adaptive::square(offset.x) + adaptive::square(offset.y) <= adaptive::square(radius) &&
            !visit(offset, sources_[i]))
          return;
      }
    }
  }

 private:
  static constexpr double kBlock = 2;  ///< The side of the squares in which points are counted.

  [[nodiscard]] int block_column(double x) const {
    return static_cast<int>(std::floor(x / kBlock) - first_x_);
  }
  [[nodiscard]] int block_row(double y) const {
    return static_cast<int>(std::floor(y / kBlock) - first_y_);
  }
  [[nodiscard]] int bin_column(double x) const {
    return std::clamp(static_cast<int>((x / kBlock - first_x_) * split_), 0,
                      block_columns_ * split_ - 1);
  }
  [[nodiscard]] int bin_row(double y) const {
    return std::clamp(static_cast<int>((y / kBlock - first_y_) * split_), 0,
                      block_rows_ * split_ - 1);
  }
  [[nodiscard]] std::size_t bin_of(const Point& point) const {
    return static_cast<std::size_t>(bin_row(point.y)) * block_columns_ * split_ +
           bin_column(point.x);
  }

  double first_x_;
  double first_y_;
  int block_columns_;
  int block_rows_;
  int split_;  ///< Bins to a block's side.
  std::vector<std::uint32_t> counts_;
  std::vector<std::uint32_t> starts_;
  std::vector<Point> sorted_;
  std::vector<std::uint32_t> sources_;
};

}  // namespace nlpum::top
