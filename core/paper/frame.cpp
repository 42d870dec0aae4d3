// SPDX-License-Identifier: MIT
#include "paper/frame.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <tuple>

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

Frame::Frame(std::span<const Point> points) : low_(points.front()), high_(points.front()) {
  for (const Point& p : points) {
    low_ = {std::min(low_.x, p.x), std::min(low_.y, p.y), std::min(low_.z, p.z)};
    high_ = {std::max(high_.x, p.x), std::max(high_.y, p.y), std::max(high_.z, p.z)};
  }
  const double longer = std::max(high_.x - low_.x, high_.y - low_.y);
  if (longer > 0) {
    length_ = longer;
  }
}

std::vector<Point> Frame::normalise(std::vector<Point> points) const {
  const double range = high_.z - low_.z;
  for (Point& p : points) {
    p = {x(p.x), y(p.y), range > 0 ? (p.z - low_.z) / range : 0};
  }
  std::sort(points.begin(), points.end(), [](const Point& a, const Point& b) {
    return std::tie(a.x, a.y, a.z) < std::tie(b.x, b.y, b.z);
  });

  std::size_t kept = 0;
  for (std::size_t i = 0; i < points.size();) {
    const Point first = points[i];
    double sum = 0;
    double count = 0;
    for (; i < points.size() && points[i].x == first.x && points[i].y == first.y; ++i) {
      sum += points[i].z;
      ++count;
    }
    points[kept++] = {first.x, first.y, sum / count};
  }
  points.resize(kept);
  return points;
}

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
