// SPDX-License-Identifier: MIT
#include "top/top.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

#include "base/extent.hpp"
#include "base/parallel.hpp"
#include "top/constants.hpp"

namespace nlpum::top {
namespace {

using adaptive::square;

/// The points that are still kept, sorted into square bins that divide the blocks evenly.
class BinnedPoints {
 public:
  BinnedPoints(std::span<const Point> points, std::span<const std::uint8_t> kept, double block)
      : block_(block) {
    const adaptive::Box box = adaptive::measure(points, 1).box;
    first_x_ = std::floor(box.x.low / block);
    first_y_ = std::floor(box.y.low / block);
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
    return block_ * std::sqrt(blocks / points);
  }

  /// Calls visit(offset) for each point within the radius, until that returns false.
  template <class Visit>
  void for_each_near(const Point& at, double radius, const Visit& visit) const {
    const int west = bin_column(at.x - radius);
    const int east = bin_column(at.x + radius);
    for (int row = bin_row(at.y - radius), last = bin_row(at.y + radius); row <= last; ++row) {
      const std::size_t bins = static_cast<std::size_t>(row) * block_columns_ * split_;
      for (std::size_t i = starts_[bins + west]; i < starts_[bins + east + 1]; ++i) {
        const Point offset{sorted_[i].x - at.x, sorted_[i].y - at.y, sorted_[i].z - at.z};
        if (square(offset.x) + square(offset.y) <= square(radius) && !visit(offset)) return;
      }
    }
  }

 private:
  [[nodiscard]] int block_column(double x) const {
    return static_cast<int>(std::floor(x / block_) - first_x_);
  }
  [[nodiscard]] int block_row(double y) const {
    return static_cast<int>(std::floor(y / block_) - first_y_);
  }
  [[nodiscard]] int bin_column(double x) const {
    return std::clamp(static_cast<int>((x / block_ - first_x_) * split_), 0,
                      block_columns_ * split_ - 1);
  }
  [[nodiscard]] int bin_row(double y) const {
    return std::clamp(static_cast<int>((y / block_ - first_y_) * split_), 0,
                      block_rows_ * split_ - 1);
  }
  [[nodiscard]] std::size_t bin_of(const Point& point) const {
    return static_cast<std::size_t>(bin_row(point.y)) * block_columns_ * split_ +
           bin_column(point.x);
  }

  double block_;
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

bool is_bird(const BinnedPoints& points, const Point& point, double radius) {
  int flock = 0;
  int below = 0;
  points.for_each_near(point, radius, [&](const Point& offset) {
    ++(offset.z > -kBirdHeight ? flock : below);
    return flock <= kLargestFlock + 1;
  });
  return flock <= kLargestFlock + 1 && below > 2 * flock;
}

bool is_higher(const Point& offset) {
  return offset.z > kHigherStep && square(offset.z - kHigherStep) >
                                       square(kHigherSlope) * (square(offset.x) + square(offset.y));
}

/// Whether the higher points all lie beyond a line that no other point crosses, as at a cliff or an
/// eave but not at a crown. `towards` points at them.
bool is_beside_solid(const BinnedPoints& points, const Point& point, const Point& towards,
                     double spacing, double reach) {
  const double length = std::hypot(towards.x, towards.y);
  adaptive::Range higher;
  adaptive::Range others;
  points.for_each_near(point, reach, [&](const Point& offset) {
    (is_higher(offset) ? higher : others).add(offset.x * towards.x + offset.y * towards.y);
    return true;
  });
  return others.high < higher.low + kEdgeBend * spacing * length;
}

constexpr int kDiscCount = 12;

/// A morphological closing by a disc, on points in place of cells.
bool is_seen(const BinnedPoints& points, const Point& point, double block) {
  static const auto directions = [] {
    std::array<Point, kDiscCount> all;
    for (int i = 0; i < kDiscCount; ++i) {
      const double angle = 2 * std::numbers::pi * i / kDiscCount;
      all[i] = {std::cos(angle), std::sin(angle)};
    }
    return all;
  }();
  const double spacing = std::min(points.spacing(point), block / kDiscRadius);
  const double radius = kDiscRadius * spacing;
  const double shift = kDiscOffset * radius;
  constexpr unsigned kAllDiscs = (1U << kDiscCount) - 1;
  unsigned covered = 0;
  unsigned covered_touching = 0;  // The same, of discs that only touch the point.
  Point towards;
  bool has_wall_above = false;
  bool has_wall_below = false;
  points.for_each_near(point, radius + shift, [&](const Point& offset) {
    if (std::abs(offset.z) < kHigherStep) return true;
    const double squared = square(offset.x) + square(offset.y);
    if (squared < square(spacing) && std::abs(offset.z) > kWallHeight + 2 * std::sqrt(squared)) {
      (offset.z > 0 ? has_wall_above : has_wall_below) = true;
    }
    if (!is_higher(offset)) return true;
    towards = {towards.x + offset.x, towards.y + offset.y};
    const double least = (squared + square(shift) - square(radius)) / (2 * shift);
    for (int i = 0; i < kDiscCount; ++i) {
      const double along = offset.x * directions[i].x + offset.y * directions[i].y;
      covered |= along > least ? 1U << i : 0;
      covered_touching |= 2 * radius * along > squared ? 1U << i : 0;
    }
    return covered_touching != kAllDiscs;
  });
  if (covered_touching == kAllDiscs || (has_wall_above && has_wall_below)) return false;
  return covered != kAllDiscs || is_beside_solid(points, point, towards, spacing, radius + shift);
}

}  // namespace

double block_side(std::size_t count, double area) {
  constexpr double kSpacings = 5;
  const double side = kSpacings * std::sqrt(area / static_cast<double>(count));
  return std::clamp(std::exp2(std::ceil(std::log2(side))), 0.25, 8.0);
}

std::vector<std::uint8_t> find_top(std::span<const Point> points, double block, int threads) {
  std::vector<std::uint8_t> kept(points.size(), 1);
  if (points.empty()) return kept;
  for (int pass = 0; pass <= kPasses; ++pass) {
    const BinnedPoints binned(points, kept, block);
    binned.keep_if(kept, threads, [&](const Point& point) {
      return pass == 0 ? !is_bird(binned, point, std::min(block, 4.0))
                       : is_seen(binned, point, block);
    });
  }
  return kept;
}

}  // namespace nlpum::top
