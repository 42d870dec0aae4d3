// SPDX-License-Identifier: MIT
#include "top/binned_points.hpp"

#include <cmath>
#include <numeric>

namespace nlpum::top {

BinnedPoints::BinnedPoints(std::span<const Point> points)
    : sources_(points.size()), blocks_(points.size()), counts_(kBlocks), spacings_(kBlocks) {
  for (const Point& point : points)
    ++counts_[block_of(static_cast<float>(point.x), static_cast<float>(point.y))];
  constexpr double kPointsInBin = 3;
  const auto filled = static_cast<double>(kBlocks - std::ranges::count(counts_, 0));
  const int split =
      static_cast<int>(std::sqrt(static_cast<double>(points.size()) / kPointsInBin / filled)) + 1;
  side_ = kBlocksInSide * split;
  scale_ = static_cast<float>(split) / kBlock;
  sort(points);

  constexpr std::size_t kPadding = 16;
  constexpr double kHighest = 1e9;  // So that no square overflows.
  const double datum = usual_height(points);
  for (std::vector<float>* axis : {&x_, &y_, &z_}) axis->resize(size() + kPadding);
  for (std::size_t i = 0; i < size(); ++i) {
    const Point& point = points[sources_[i]];
    x_[i] = static_cast<float>(point.x);
    y_[i] = static_cast<float>(point.y);
    z_[i] = static_cast<float>(std::clamp(point.z - datum, -kHighest, kHighest));
    blocks_[i] = block_of(x_[i], y_[i]);
  }
  measure_spacings();
}

std::uint16_t BinnedPoints::block_of(float x, float y) {
  const auto along = [](float position) {
    return static_cast<int>(std::clamp((position + kRim) / kBlock, 2.0F, kBlocksInSide - 3.0F));
  };
  return static_cast<std::uint16_t>(along(y) * kBlocksInSide + along(x));
}

void BinnedPoints::sort(std::span<const Point> points) {
  std::vector<std::uint32_t> bins(points.size());
  starts_.resize(static_cast<std::size_t>(side_) * side_ + 2);
  for (std::size_t i = 0; i < points.size(); ++i) {
    bins[i] =
        bin_at(static_cast<float>(points[i].y)) * side_ + bin_at(static_cast<float>(points[i].x));
    ++starts_[bins[i] + 2];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (std::size_t i = 0; i < points.size(); ++i) sources_[starts_[bins[i] + 1]++] = i;
}

/// The median of the middle row of bins, which does not depend on the order of the points.
double BinnedPoints::usual_height(std::span<const Point> points) const {
  const int row = bin_at(static_cast<float>(points[sources_[size() / 2]].y));
  std::vector<double> heights;
  for (std::size_t i = start(0, row); i < start(0, row + 1); ++i)
    heights.push_back(points[sources_[i]].z);
  const auto middle = heights.begin() + std::ssize(heights) / 2;
  std::nth_element(heights.begin(), middle, heights.end());
  return *middle;
}

void BinnedPoints::measure_spacings() {
  const float* const counts = counts_.data();
  float* const spacings = spacings_.data();
#pragma omp simd
  for (std::size_t block = kBlocksInSide + 1; block < kBlocks - kBlocksInSide - 1; ++block) {
    float points = 0;
    float filled = 0;
#pragma GCC unroll 9
    for (int i = 0; i < 9; ++i) {
      const float count = counts[block + (i / 3 - 1) * kBlocksInSide + i % 3 - 1];
      points += count;
      filled += static_cast<float>(count != 0);
    }
    spacings[block] = kBlock * std::sqrt(filled / (points + static_cast<float>(points == 0)));
  }
}

void BinnedPoints::remove(std::span<const std::uint8_t> flags) {
  has_lost_.assign(kBlocks, 0);
  bool has_changed = false;
  for (std::size_t i = 0; i < size(); ++i) {
    if (flags[i] == 0) continue;
    has_changed = true;
    x_[i] = kNowhere;
    --counts_[blocks_[i]];
    for (int up = -2; up <= 2; ++up)
      std::fill_n(&has_lost_[blocks_[i] + up * kBlocksInSide - 2], 5, 1);
  }
  if (has_changed) measure_spacings();
}

}  // namespace nlpum::top
