// SPDX-License-Identifier: MIT
#include "values/zeros.hpp"

#include <algorithm>
#include <vector>

#include "values/neighbours.hpp"

namespace nlpum::values {
namespace {

/// Of the median difference between wet neighbours, over their sum. Showers that a few gauges each
/// catch give 0.2 to 0.7, and hills behind a coastal cliff give less than this.
constexpr double kShowerContrast = 0.15;

}  // namespace

void ZeroCount::add(std::span<const Point> points) {
  for (const Point& point : points) {
    if (point.z == 0) {
      ++zeros_;
    } else if (point.z <= least_) {
      at_least_ = point.z < least_ ? 1 : at_least_ + 1;
      least_ = point.z;
    }
  }
}

bool are_showers(std::span<const Point> points, bool geographic) {
  std::vector<Point> wet(points.begin(), points.end());
  std::erase_if(wet, [](const Point& point) { return point.z <= 0; });
  if (wet.size() < 2) return true;
  const auto neighbours = earlier_neighbours(places_of(wet, geographic), 1);
  std::vector<double> contrasts;
  // The later half have most of their true neighbours before them.
  for (std::size_t i = wet.size() / 2; i < wet.size(); ++i) {
    const double other = wet[neighbours[i][0]].z;
    contrasts.push_back(std::abs(wet[i].z - other) / (wet[i].z + other));
  }
  std::ranges::sort(contrasts);
  return contrasts[contrasts.size() / 2] > kShowerContrast;
}

}  // namespace nlpum::values
