// SPDX-License-Identifier: MIT
#include "top/top.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "base/extent.hpp"
#include "base/parallel.hpp"
#include "top/constants.hpp"
#include "top/hidden.hpp"

namespace nlpum::top {
namespace {

using adaptive::square;

constexpr int kColumnsInSide = static_cast<int>((kTileSide + 2 * kReach) / kColumnSide) + 2;

std::size_t square_of(const Point& point) {
  const auto along = [](double position) {
    return static_cast<std::size_t>(
        std::clamp((position + kReach) * (1 / kColumnSide), 0.0, kColumnsInSide - 1.0));
  };
  return along(point.y) * kColumnsInSide + along(point.x);
}

/// No pass looks farther than this, be it for points or for their spacing.
constexpr double kPassReach = 2 * BinnedPoints::kBlock;
static_assert(kFlockRadius <= kPassReach && kStripReach * kWidestDisc <= kPassReach &&
              (kPasses + 1) * kPassReach <= kReach);

/// The points for which a pass's answer may be new, and matters to the tile.
std::vector<std::uint32_t> points_to_test(const BinnedPoints& points, int pass) {
  const auto reach =
      static_cast<float>(kTileSide / 2 + kColumnSide + (kPasses - pass) * kPassReach);
  constexpr float kMiddle = kTileSide / 2;
  std::vector<std::uint32_t> listed(points.size());
  std::size_t count = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const float away =
        std::max(std::abs(points.x()[i] - kMiddle), std::abs(points.y()[i] - kMiddle));
    listed[count] = i;
    count += away <= reach && (pass < 2 || points.has_lost_neighbour(i)) ? 1 : 0;
  }
  listed.resize(count);
  return listed;
}

}  // namespace

Columns::Columns() : places_(std::size_t{kColumnsInSide} * kColumnsInSide, -1) {}

void Columns::add(const Point& point) {
  std::int32_t& place = places_[square_of(point)];
  if (place < 0) {
    place = static_cast<std::int32_t>(highest_.size());
    highest_.push_back(point);
    storeys_.push_back(1);
    return;
  }
  Point& highest = highest_[place];
  const auto shift =
      static_cast<int>(std::min(std::abs(std::floor(point.z) - std::floor(highest.z)), 8.0));
  const bool is_higher =
      std::tie(point.z, point.x, point.y) > std::tie(highest.z, highest.x, highest.y);
  std::uint8_t& storeys = storeys_[place];
  storeys = static_cast<std::uint8_t>(is_higher ? storeys << shift | 1 : storeys | 1 << shift);
  if (is_higher) highest = point;
}

void Columns::find_top(int threads) {
  is_seen_.assign(highest_.size(), 1);
  if (highest_.empty()) return;
  BinnedPoints points(highest_);
  for (int pass = 0; pass <= kPasses; ++pass) {
    const std::vector<std::uint32_t> listed = points_to_test(points, pass);
    std::vector<std::uint8_t> flags(points.size());
    parallel_chunks(listed.size(), 4096, threads, [&](std::size_t first, std::size_t count) {
      const auto some = std::span(listed).subspan(first, count);
      pass == 0 ? flag_birds(points, storeys_, some, flags) : flag_hidden(points, some, flags);
    });
    points.remove(flags);
  }
  for (std::size_t i = 0; i < points.size(); ++i)
    is_seen_[points.source(i)] = points.is_kept(i) ? 1 : 0;
}

bool Columns::is_on_top(const Point& point) const {
  const std::int32_t place = places_[square_of(point)];
  const Point& highest = highest_[place];
  const double apart = std::sqrt(square(highest.x - point.x) + square(highest.y - point.y));
  return is_seen_[place] != 0 && highest.z - point.z < kColumnStep + kColumnSlope * apart;
}

}  // namespace nlpum::top
