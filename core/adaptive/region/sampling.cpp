// SPDX-License-Identifier: MIT
#include "adaptive/region/sampling.hpp"

#include <cmath>
#include <numeric>
#include <vector>

namespace nlpum::adaptive {
namespace {

/// Squared radii.
constexpr double kCentral = 0.5;
constexpr double kNeighbourly = 0.45;
/// The determinant of a line's moments, over their squared trace; a disc has 0.25.
constexpr double kLineLike = 0.07;

constexpr std::size_t kHeightSamples = 8192;
/// Fewer even levels may well be real benches or storeys.
constexpr std::size_t kFewestLevels = 10;

}  // namespace

double contour_share(const Stencil& stencil) {
  int central = 0;
  int on_lines = 0;
  for (int i = 0; i < stencil.size; ++i) {
    if (stencil.radius_squared(i) > kCentral) {
      continue;
    }
    double xx = 0;
    double xy = 0;
    double yy = 0;
    int level_with = 0;
    for (int j = 0; j < stencil.size; ++j) {
      if (stencil.z[j] == stencil.z[i] && j != i && stencil.distance_squared(i, j) < kNeighbourly) {
        const Vector offset{stencil.x[j] - stencil.x[i], stencil.y[j] - stencil.y[i]};
        xx += offset.x * offset.x;
        xy += offset.x * offset.y;
        yy += offset.y * offset.y;
        ++level_with;
      }
    }
    ++central;
    on_lines += level_with >= 2 && xx * yy - xy * xy < kLineLike * square(xx + yy) ? 1 : 0;
  }
  return on_lines / std::max<double>(central, 1);
}

double contour_step(const Stencil& stencil) {
  Range above;
  Range below;
  for (int i = 1; i < stencil.size; ++i) {
    if (const double rise = stencil.z[i] - stencil.z[0]; rise != 0) {
      (rise > 0 ? above : below).add(std::abs(rise));
    }
  }
  const auto [least, most] = std::minmax(above.low, below.low);
  return std::isfinite(most) ? most : least;
}

double height_quantum(const PointTree& tree) {
  std::vector<double> heights(std::min(tree.points().size(), kHeightSamples));
  for (std::size_t i = 0; i < heights.size(); ++i) {
    heights[i] = tree.sample(i, heights.size()).z;
  }
  std::ranges::sort(heights);
  // Only heights that come often count as levels: merged points lie between them.
  const auto often = static_cast<std::ptrdiff_t>(std::max<std::size_t>(heights.size() / 1000, 2));
  std::vector<double> levels;
  for (auto first = heights.begin(); first != heights.end();) {
    const auto last = std::upper_bound(first, heights.end(), *first);
    if (last - first >= often) {
      levels.push_back(*first);
    }
    first = last;
  }
  if (levels.size() < kFewestLevels) {
    return 0;
  }
  std::adjacent_difference(levels.begin(), levels.end(), levels.begin());
  std::sort(levels.begin() + 1, levels.end());
  const double quantum = levels[levels.size() / 4];
  return levels[3 * levels.size() / 4] < 1.02 * quantum ? quantum : 0;
}

}  // namespace nlpum::adaptive
