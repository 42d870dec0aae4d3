// SPDX-License-Identifier: MIT
#include "adaptive/stencil/neighbours.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "adaptive/stencil/neighbours.cpp"
#include <hwy/foreach_target.h>

#include "adaptive/common/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {
namespace {

Neighbours nearest_in_vectors(const Stencil& stencil) {
  const hn::CappedTag<float, 8> lanes;
  const hn::RebindToSigned<decltype(lanes)> words;
  std::array<float, kSlots> x;
  std::array<float, kSlots> y;
  std::array<float, kSlots> handicaps;
  for (int i = 0; i < kSlots; ++i) {
    x[i] = static_cast<float>(stencil.x[i]);
    y[i] = static_cast<float>(stencil.y[i]);
    // A later point must be clearly nearer, or rounding would choose between gridded points.
    handicaps[i] = 1 + 1.37e-4F * static_cast<float>(i);
  }
  // Positive floats are in the order of their bits, so the last six can carry the point's number.
  const auto number_bits = Set(words, 63);
  Neighbours found;
  for (int at = 0; at < kSlots; at += static_cast<int>(hn::MaxLanes(lanes))) {
    const auto none = Set(words, INT32_MAX & ~63);
    auto first = none;
    auto second = none;
    auto third = none;
    for (int j = 0; j < stencil.size; ++j) {
      const auto dx = LoadU(lanes, &x[at]) - Set(lanes, x[j]);
      const auto dy = LoadU(lanes, &y[at]) - Set(lanes, y[j]);
      const auto distance = BitCast(words, MulAdd(dx, dx, dy * dy) * Set(lanes, handicaps[j]));
      const auto next = IfThenElse(distance == Zero(words), none,
                                   Or(AndNot(number_bits, distance), Set(words, j)));
      third = Min(third, Max(second, next));
      second = Min(second, Max(first, next));
      first = Min(first, next);
    }
    StoreU(And(first, number_bits), words, &found[0][at]);
    StoreU(And(second, number_bits), words, &found[1][at]);
    StoreU(And(third, number_bits), words, &found[2][at]);
  }
  return found;
}

}  // namespace
}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nlpum::adaptive {

HWY_EXPORT(nearest_in_vectors);

Neighbours nearest_neighbours(const Stencil& stencil) {
  return HWY_DYNAMIC_DISPATCH(nearest_in_vectors)(stencil);
}

}  // namespace nlpum::adaptive
#endif
