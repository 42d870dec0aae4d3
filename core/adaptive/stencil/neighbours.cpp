// SPDX-License-Identifier: MIT
#include "adaptive/stencil/neighbours.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "adaptive/stencil/neighbours.cpp"
#include <hwy/foreach_target.h>

#include "adaptive/common/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {
namespace {

std::array<int, kSlots> nearest_in_vectors(const Stencil& stencil) {
  Column found;
  for (int at = 0; at < kSlots; at += kLanes) {
    const Vec x = load(&stencil.x[at]);
    const Vec y = load(&stencil.y[at]);
    Vec least = all(Range{}.low);
    Vec nearest = all(0);
    for (int j = 0; j < stencil.size; ++j) {
      const Vec dx = x - all(stencil.x[j]);
      const Vec dy = y - all(stencil.y[j]);
      const Vec distance = MulAdd(dx, dx, dy * dy);
      // A later point must be clearly nearer, or rounding would choose between gridded points.
      const auto nearer = And(distance<least, distance> all(0));
      least = IfThenElse(nearer, distance * all(0.99863), least);
      nearest = IfThenElse(nearer, all(j), nearest);
    }
    store(nearest, &found[at]);
  }
  std::array<int, kSlots> result{};
  std::ranges::transform(found, result.begin(), [](double j) { return static_cast<int>(j); });
  return result;
}

}  // namespace
}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nlpum::adaptive {

HWY_EXPORT(nearest_in_vectors);

std::array<int, kSlots> nearest_neighbours(const Stencil& stencil) {
  return HWY_DYNAMIC_DISPATCH(nearest_in_vectors)(stencil);
}

}  // namespace nlpum::adaptive
#endif
