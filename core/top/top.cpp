// SPDX-License-Identifier: MIT
#include "top/top.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>
#include <tuple>

#include "top/binned_points.hpp"
#include "top/constants.hpp"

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

/// A pole or a mast is no bird, since it has points all the way down.
bool is_bird(const BinnedPoints& points, std::span<const std::uint8_t> storeys,
             const Point& point) {
  const double height = kBirdHeight + kBirdSpacings * points.spacing(point);
  int flock = 0;
  int below = 0;
  const auto count_within = [&](double radius) {
    flock = below = 0;
    points.for_each_near(point, radius, [&](const Point& offset, std::size_t index) {
      flock += offset.z > -height ? std::popcount(storeys[index]) : 0;
      below += offset.z > -height ? 0 : 1;
      return flock <= kLargestFlock + 1;
    });
    return flock <= kLargestFlock + 1;
  };
  return count_within(kFlockRadius / 4) && count_within(kFlockRadius) && below > 2 * flock;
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
  points.for_each_near(point, reach, [&](const Point& offset, std::size_t /*index*/) {
    (is_higher(offset) ? higher : others).add(offset.x * towards.x + offset.y * towards.y);
    return true;
  });
  return others.high < higher.low + kEdgeBend * spacing * length;
}

constexpr int kDiscCount = 12;

const std::array<Point, kDiscCount>& disc_directions() {
  static const auto directions = [] {
    std::array<Point, kDiscCount> all;
    for (int i = 0; i < kDiscCount; ++i) {
      const double angle = 2 * std::numbers::pi * i / kDiscCount;
      all[i] = {std::cos(angle), std::sin(angle)};
    }
    return all;
  }();
  return directions;
}

/// Whether a straight strip through the point is free of higher points.
bool is_in_lane(const BinnedPoints& points, const Point& point, double radius) {
  const std::array<Point, kDiscCount>& directions = disc_directions();
  constexpr int kStrips = kDiscCount / 2;
  const double half_width = std::numbers::pi * radius / (4 * kStripReach);
  unsigned covered = 0;
  points.for_each_near(
      point, kStripReach * radius, [&](const Point& offset, std::size_t /*index*/) {
        if (!is_higher(offset)) return true;
        for (int i = 0; i < kStrips; ++i) {
          const double across = offset.x * directions[i].y - offset.y * directions[i].x;
          covered |= std::abs(across) < half_width ? 1U << i : 0;
        }
        return covered != (1U << kStrips) - 1;
      });
  return covered != (1U << kStrips) - 1;
}

/// A morphological closing by a disc, on points in place of cells.
bool is_seen(const BinnedPoints& points, const Point& point) {
  const std::array<Point, kDiscCount>& directions = disc_directions();
  const double spacing = std::min(points.spacing(point), kWidestDisc / kDiscRadius);
  const double radius = kDiscRadius * spacing;
  const double shift = kDiscOffset * radius;
  constexpr unsigned kAllDiscs = (1U << kDiscCount) - 1;
  unsigned covered = 0;
  unsigned covered_touching = 0;  // The same, of discs that only touch the point.
  Point towards;
  bool has_wall_above = false;
  bool has_wall_below = false;
  points.for_each_near(point, radius + shift, [&](const Point& offset, std::size_t /*index*/) {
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
  if (has_wall_above && has_wall_below) return false;
  if (covered != kAllDiscs) return true;
  return (covered_touching != kAllDiscs &&
          is_beside_solid(points, point, towards, spacing, radius + shift)) ||
         is_in_lane(points, point, radius);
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
  for (int pass = 0; pass <= kPasses; ++pass) {
    const BinnedPoints binned(highest_, is_seen_);
    binned.keep_if(is_seen_, threads, [&](const Point& point) {
      return pass == 0 ? !is_bird(binned, storeys_, point) : is_seen(binned, point);
    });
  }
}

bool Columns::is_on_top(const Point& point) const {
  const std::int32_t place = places_[square_of(point)];
  const Point& highest = highest_[place];
  const double apart = std::sqrt(square(highest.x - point.x) + square(highest.y - point.y));
  return is_seen_[place] != 0 && highest.z - point.z < kColumnStep + kColumnSlope * apart;
}

}  // namespace nlpum::top
