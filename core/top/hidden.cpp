// SPDX-License-Identifier: MIT
// No multiply-add is fused and no float is summed, so neither the instruction set nor the order of
// the points changes a result.
#include "top/hidden.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <numbers>

#include "top/constants.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "top/hidden.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace nlpum::top::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, 8>;
using Words = hn::RebindToSigned<Floats>;
using Vec = hn::Vec<Floats>;
using Bits = hn::Vec<Words>;
using Mask = hn::Mask<Floats>;
constexpr std::size_t kLanes = hn::MaxLanes(Floats());

HWY_INLINE Vec each(float value) { return Set(Floats(), value); }
HWY_INLINE bool any(Mask mask) { return !AllFalse(Floats(), mask); }
HWY_INLINE Bits where(Mask mask, Bits bits) {
  return IfThenElseZero(RebindMask(Words(), mask), bits);
}
HWY_INLINE Bits bit_where(Mask mask, int bit) { return where(mask, Set(Words(), 1 << bit)); }
HWY_INLINE int joined(Bits bits) {
  std::array<std::int32_t, kLanes> lanes;
  StoreU(bits, Words(), lanes.data());
  int all = 0;
  for (const std::int32_t lane : lanes) all |= lane;
  return all;
}

/// Half of the twelve directions. The others are their opposites.
constexpr int kAxes = 6;
constexpr float kCos30 = std::numbers::sqrt3_v<float> / 2;
constexpr std::array<float, kAxes> kEast{1, kCos30, 0.5, 0, -0.5, -kCos30};
constexpr std::array<float, kAxes> kNorth{0, 0.5, kCos30, 1, kCos30, 0.5};
constexpr int kAllDiscs = (1 << 2 * kAxes) - 1;

/// From one point to several others, which follow one another from `first` on.
struct Offsets {
  Vec x;
  Vec y;
  Vec z;
  Vec squared;  ///< In plan.
  Mask is_near;
  std::size_t first;

  [[nodiscard]] HWY_INLINE Mask is_higher() const {
    const Vec rise = z - each(kHigherStep);
    return And(is_near, rise * Abs(rise) > each(kHigherSlope * kHigherSlope) * squared);
  }
  [[nodiscard]] HWY_INLINE Vec along(int axis) const {
    if (kNorth[axis] == 0) return x;
    return kEast[axis] == 0 ? y : x * each(kEast[axis]) + y * each(kNorth[axis]);
  }
  /// A bit for each direction in which the offset is longer than `least`.
  [[nodiscard]] HWY_INLINE Bits passes(Vec least) const {
    Bits bits = Zero(Words());
    const Vec most = Neg(least);
#pragma GCC unroll 6
    for (int axis = 0; axis < kAxes; ++axis) {
      bits = Or(bits, Or(bit_where(along(axis) > least, axis),
                         bit_where(along(axis) < most, axis + kAxes)));
    }
    return bits;
  }
};

/// Shows `visit` the points within the radius of a point, until that returns false.
template <class Visit>
HWY_INLINE void for_each_near(const BinnedPoints& points, std::size_t point, float radius,
                              const Visit& visit) {
  const float x = points.x()[point];
  const float y = points.y()[point];
  const float z = points.z()[point];
  const int west = points.bin_at(x - radius);
  const int east = points.bin_at(x + radius);
  for (int row = points.bin_at(y - radius), last = points.bin_at(y + radius); row <= last; ++row) {
    const std::size_t end = points.start(east + 1, row);
    std::size_t i = points.start(west, row);
    do {
      const Vec across = LoadU(Floats(), points.x() + i) - each(x);
      const Vec up = LoadU(Floats(), points.y() + i) - each(y);
      const Vec squared = across * across + up * up;
      const Mask is_near = And(FirstN(Floats(), end - i), squared <= each(radius * radius));
      if (!visit(
              Offsets{across, up, LoadU(Floats(), points.z() + i) - each(z), squared, is_near, i}))
        return;
    } while ((i += kLanes) < end);
  }
}

/// A pole or a mast is no bird, since it has points all the way down.
bool is_bird(const BinnedPoints& points, std::span<const std::uint8_t> storeys, std::size_t point) {
  const float spacing = points.spacing(point);
  const float depth = -(kBirdHeight + kBirdSpacings * spacing);
  // Most points have too many neighbours at their own level, even close by.
  std::size_t level = 0;
  for_each_near(points, point, std::min(2.5F * spacing, kFlockRadius),
                [&](const Offsets& to) HWY_ATTR {
                  level += CountTrue(Floats(), And(to.is_near, to.z > each(depth)));
                  return level <= kLargestFlock + 1;
                });
  if (level > kLargestFlock + 1) return false;
  int flock = 0;
  int below = 0;
  for_each_near(points, point, kFlockRadius, [&](const Offsets& to) HWY_ATTR {
    const Mask is_level = And(to.is_near, to.z > each(depth));
    below += static_cast<int>(CountTrue(Floats(), AndNot(is_level, to.is_near)));
    std::array<std::uint8_t, 8> lanes{};
    StoreMaskBits(Floats(), is_level, lanes.data());
    for (unsigned rest = lanes[0]; rest != 0; rest &= rest - 1)
      flock += std::popcount(storeys[points.source(to.first + std::countr_zero(rest))]);
    return flock <= kLargestFlock + 1;
  });
  return flock <= kLargestFlock + 1 && below > 2 * flock;
}

/// Whether a disc that only touches the point holds no higher point, and the higher points all lie
/// beyond a line that no other point crosses, as at a cliff or an eave but not at a crown.
bool is_beside_solid(const BinnedPoints& points, std::size_t point, float spacing, float radius,
                     float reach) {
  constexpr float kStepsInMetre = 1 << 16;
  Bits covered = Zero(Words());
  Bits east = covered;
  Bits north = covered;
  const Vec scale = each(1 / (2 * radius));
  for_each_near(points, point, reach, [&](const Offsets& to) HWY_ATTR {
    const Mask is_higher = to.is_higher();
    covered = Or(covered, where(is_higher, to.passes(to.squared * scale)));
    east += ConvertTo(Words(), IfThenElseZero(is_higher, to.x) * each(kStepsInMetre));
    north += ConvertTo(Words(), IfThenElseZero(is_higher, to.y) * each(kStepsInMetre));
    return true;
  });
  if (joined(covered) == kAllDiscs) return false;
  const Vec towards_x = ConvertTo(Floats(), SumOfLanes(Words(), east));
  const Vec towards_y = ConvertTo(Floats(), SumOfLanes(Words(), north));
  Vec first_higher = each(HUGE_VALF);
  Vec last_other = each(-HUGE_VALF);
  for_each_near(points, point, reach, [&](const Offsets& to) HWY_ATTR {
    const Mask is_higher = to.is_higher();
    const Vec along = to.x * towards_x + to.y * towards_y;
    first_higher = IfThenElse(is_higher, Min(first_higher, along), first_higher);
    last_other = IfThenElse(AndNot(is_higher, to.is_near), Max(last_other, along), last_other);
    return true;
  });
  const Vec length = Sqrt(towards_x * towards_x + towards_y * towards_y);
  return any(MaxOfLanes(Floats(), last_other) <
             MinOfLanes(Floats(), first_higher) + each(kEdgeBend * spacing) * length);
}

/// Whether a straight strip through the point is free of higher points.
bool is_in_lane(const BinnedPoints& points, std::size_t point, float radius) {
  const Vec half_width = each(std::numbers::pi_v<float> * radius / (4 * kStripReach));
  Bits covered = Zero(Words());
  for_each_near(points, point, kStripReach * radius, [&](const Offsets& to) HWY_ATTR {
    Bits strips = Zero(Words());
#pragma GCC unroll 6
    for (int axis = 0; axis < kAxes; ++axis)
      strips = Or(strips, bit_where(Abs(to.along(axis)) < half_width, axis));
    covered = Or(covered, where(to.is_higher(), strips));
    return true;
  });
  return joined(covered) != (1 << kAxes) - 1;
}

bool is_on_wall(const BinnedPoints& points, std::size_t point, float spacing) {
  Mask has_above = FirstN(Floats(), 0);
  Mask has_below = has_above;
  for_each_near(points, point, spacing, [&](const Offsets& to) HWY_ATTR {
    const Vec least = each(kWallHeight) + each(2) * Sqrt(to.squared);
    has_above = Or(has_above, And(to.is_near, to.z > least));
    has_below = Or(has_below, And(to.is_near, Neg(to.z) > least));
    return true;
  });
  return any(has_above) && any(has_below);
}

/// A morphological closing by a disc, on points in place of cells.
bool is_seen(const BinnedPoints& points, std::size_t point) {
  const float spacing = std::min(points.spacing(point), kWidestDisc / kDiscRadius);
  const float radius = kDiscRadius * spacing;
  const float shift = kDiscOffset * radius;
  const float reach = radius + shift;
  Mask has_higher = FirstN(Floats(), 0);
  Mask has_lower = has_higher;
  for_each_near(points, point, reach, [&](const Offsets& to) HWY_ATTR {
    has_higher = Or(has_higher, to.is_higher());
    has_lower =
        Or(has_lower, And(to.squared <= each(spacing * spacing), to.z < each(-kWallHeight)));
    return true;
  });
  if (!any(has_higher)) return true;
  if (any(has_lower) && is_on_wall(points, point, spacing)) return false;
  Bits covered = Zero(Words());
  const Vec inside = each(radius * radius - shift * shift);
  const Vec scale = each(1 / (2 * shift));
  for_each_near(points, point, reach, [&](const Offsets& to) HWY_ATTR {
    covered = Or(covered, where(to.is_higher(), to.passes((to.squared - inside) * scale)));
    return true;
  });
  return joined(covered) != kAllDiscs || is_in_lane(points, point, radius) ||
         is_beside_solid(points, point, spacing, radius, reach);
}

void flag_birds(const BinnedPoints& points, std::span<const std::uint8_t> storeys,
                std::span<const std::uint32_t> listed, std::span<std::uint8_t> flags) {
  for (const std::uint32_t i : listed) flags[i] = is_bird(points, storeys, i) ? 1 : 0;
}

void flag_hidden(const BinnedPoints& points, std::span<const std::uint32_t> listed,
                 std::span<std::uint8_t> flags) {
  for (const std::uint32_t i : listed) flags[i] = is_seen(points, i) ? 0 : 1;
}

}  // namespace
}  // namespace nlpum::top::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nlpum::top {

HWY_EXPORT(flag_birds);
HWY_EXPORT(flag_hidden);

void flag_birds(const BinnedPoints& points, std::span<const std::uint8_t> storeys,
                std::span<const std::uint32_t> listed, std::span<std::uint8_t> flags) {
  HWY_DYNAMIC_DISPATCH(flag_birds)(points, storeys, listed, flags);
}

void flag_hidden(const BinnedPoints& points, std::span<const std::uint32_t> listed,
                 std::span<std::uint8_t> flags) {
  HWY_DYNAMIC_DISPATCH(flag_hidden)(points, listed, flags);
}

}  // namespace nlpum::top
#endif
