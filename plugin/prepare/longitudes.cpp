// SPDX-License-Identifier: MIT
#include "prepare/longitudes.hpp"

#include <array>
#include <cmath>
#include <numeric>

#include "prepare/bounds.hpp"

namespace nlpum::plugin {
namespace {

constexpr int kTurn = 360;
constexpr double kHalfTurn = 180;

/// The middle of the range that the longitudes are best seen in.
double natural_centre(std::span<const Point> points) {
  // Points all round the globe keep the range that they came in, whatever small gaps they have.
  constexpr int kLeastGap = 60;
  const auto [west, east] = extent_of(points, &Point::x);
  if (east - west <= kHalfTurn) return std::midpoint(west, east);

  std::array<bool, kTurn> is_used{};
  for (const Point& point : points) {
    is_used[(static_cast<int>(std::floor(point.x)) % kTurn + kTurn) % kTurn] = true;
  }
  int widest = 0;
  int start = 0;  // Of the points, east of the widest gap.
  for (int degree = 0, gap = 0; degree < 2 * kTurn; ++degree) {
    gap = is_used[degree % kTurn] ? 0 : gap + 1;
    if (gap > widest) {
      widest = gap;
      start = degree + 1;
    }
  }
  if (widest >= kLeastGap && widest > kTurn - (east - west)) {
    return std::remainder(start, kTurn) + (kTurn - widest) / 2.0;
  }
  return east - west <= kTurn ? std::midpoint(west, east) : 0;
}

}  // namespace

bool is_on_globe(const Point& point) {
  return std::abs(point.y) <= 90 && std::abs(point.x) <= 2 * kTurn;
}

void wrap_longitudes(std::span<Point> points, double centre) {
  for (Point& point : points) {
    const double away = point.x - centre;
    if (std::abs(away) > kHalfTurn) point.x -= kTurn * std::round(away / kTurn);
  }
}

void join_longitudes(std::span<Point> points, const std::optional<Edges>& raster) {
  double centre = natural_centre(points);
  if (raster) {
    // The break stays where it is unless it crosses the raster, so that windows agree.
    const double middle = std::midpoint(raster->from, raster->to);
    centre += kTurn * std::round((middle - centre) / kTurn);
    if (std::abs(middle - centre) + std::abs(raster->to - middle) > kHalfTurn) centre = middle;
  }
  wrap_longitudes(points, centre);
}

}  // namespace nlpum::plugin
