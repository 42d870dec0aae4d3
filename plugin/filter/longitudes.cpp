// SPDX-License-Identifier: MIT
#include "filter/longitudes.hpp"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <numeric>

namespace nlpum::plugin {
namespace {

constexpr int kTurn = 360;
constexpr double kHalfTurn = 180;

struct FindOffGlobe {
  std::vector<Point> operator()(const PointBatch& batch, int /*threads*/) const {
    const auto stray = std::ranges::find_if_not(batch.points, is_on_globe);
    return {stray, stray == batch.points.end() ? stray : stray + 1};
  }
};

struct FindUsedDegrees {
  std::bitset<kTurn> operator()(const PointBatch& batch, int /*threads*/) const {
    std::bitset<kTurn> is_used;
    for (const Point& point : batch.points) {
      is_used[(static_cast<int>(std::floor(point.x)) % kTurn + kTurn) % kTurn] = true;
    }
    return is_used;
  }
};

struct WrapLongitudes {
  double centre = 0;

  Done operator()(PointBatch& batch, int /*threads*/) const {
    wrap_longitudes(batch.points, centre);
    return {};
  }
};

/// The centre of a range of 360 degrees whose ends fall where there are no points.
double natural_centre(const Cloud& cloud, double west, double east) {
  // Points all round the globe keep the range that they came in, whatever small gaps they have.
  constexpr int kLeastGap = 60;
  if (east - west <= kHalfTurn) return std::midpoint(west, east);

  std::bitset<kTurn> is_used;
  for (const std::bitset<kTurn>& in_batch : cloud.ask(FindUsedDegrees{})) is_used |= in_batch;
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

std::optional<Point> first_off_globe(const Cloud& cloud) {
  const auto [x, y] = cloud.extent().box;
  if (is_on_globe({x.low, y.low}) && is_on_globe({x.high, y.high})) return std::nullopt;
  return joined(cloud.ask(FindOffGlobe{})).at(0);
}

void wrap_longitudes(std::span<Point> points, double centre) {
  for (Point& point : points) {
    const double away = point.x - centre;
    if (std::abs(away) > kHalfTurn) point.x -= kTurn * std::round(away / kTurn);
  }
}

void join_longitudes(Cloud& cloud, const std::optional<Edges>& raster) {
  const adaptive::Range longitudes = cloud.extent().box.x;
  double centre = natural_centre(cloud, longitudes.low, longitudes.high);
  if (raster) {
    // The ends of the range move only if they would fall inside the raster, so that windows agree.
    const double middle = std::midpoint(raster->from, raster->to);
    centre += kTurn * std::round((middle - centre) / kTurn);
    if (std::abs(middle - centre) + std::abs(raster->to - middle) > kHalfTurn) centre = middle;
  }
  if (longitudes.farthest(centre) > kHalfTurn) cloud.change(WrapLongitudes{centre});
}

}  // namespace nlpum::plugin
