// SPDX-License-Identifier: MIT
#include "paper/discs.hpp"

#include <cmath>
#include <numbers>

namespace nlpum::paper {
namespace {

// Keeps a count from hinging on rounding when a ratio of sides is a whole number.
constexpr double kSlack = 1e-6;

/// The paper's m.
int discs_per_unit(std::size_t point_count, Extent extent) {
  const auto n = static_cast<double>(point_count);
  const double published = std::sqrt(n) / 2;
  // In a box narrower than 1:2 the published discs would all be overfull. These keep to about 50
  // points each, or to about 23 on a line.
  const double area = std::min(extent.width, extent.height);
  const double narrow = area > 0 ? std::min(std::sqrt(n / (2 * area)) / 2, n / 8) : n / 8;
  // With fewer than three, the middle of the square would have no weight.
  return static_cast<int>(std::max({published, narrow, 3.0}) + kSlack);
}

}  // namespace

DiscAxis::DiscAxis(double length, int discs_per_unit, double radius)
    : length_(length),
      radius_(radius),
      count_(1 + static_cast<int>(std::ceil(length * (discs_per_unit - 1) - kSlack))),
      spacing_(count_ > 1 ? length / (count_ - 1) : 1) {}

DiscAxis::Range DiscAxis::reaching(double low, double high) const {
  const auto index = [&](double value) {
    return static_cast<int>(std::clamp(value, 0.0, static_cast<double>(count_)));
  };
  return {index((low - radius_) / spacing_), index((high + radius_) / spacing_ + 2)};
}

Discs lay_discs(std::size_t point_count, Extent extent) {
  const int m = discs_per_unit(point_count, extent);
  const double radius = std::numbers::sqrt2 / m;
  return {radius, DiscAxis(extent.width, m, radius), DiscAxis(extent.height, m, radius)};
}

}  // namespace nlpum::paper
