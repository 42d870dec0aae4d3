// SPDX-License-Identifier: MIT
// Compiled once for each instruction set, hence Highway's toggling guard.
#if defined(NLPUM_FIT_KERNEL_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef NLPUM_FIT_KERNEL_INL_HPP
#undef NLPUM_FIT_KERNEL_INL_HPP
#else
#define NLPUM_FIT_KERNEL_INL_HPP
#endif

#include "adaptive/common/vector-inl.hpp"
#include "adaptive/fit/model.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {

// The two coordinates of Anisotropy::of(), for a position in each lane.
HWY_INLINE Vec stretched_x(const Anisotropy& anisotropy, Vec x, Vec y) {
  return MulAdd(all(anisotropy.xx), x, all(anisotropy.xy) * y);
}
HWY_INLINE Vec stretched_y(const Anisotropy& anisotropy, Vec x, Vec y) {
  return MulAdd(all(anisotropy.xy), x, all(anisotropy.yy) * y);
}

HWY_INLINE Vec kernel_argument(Vec dx, Vec dy, Vec core_squared) {
  return MulAdd(dx, dx, MulAdd(dy, dy, core_squared));
}

template <Family kFamily>
HWY_INLINE Vec kernel(Vec t) {
  if constexpr (kFamily == Family::kRough) {
    return Neg(Sqrt(t));
  } else if constexpr (kFamily == Family::kPlate) {
    return t * fast_log(t);
  } else {
    return t * Sqrt(t);
  }
}

/// The kernel's gradient over the offset from its centre.
template <Family kFamily>
HWY_INLINE Vec kernel_slope(Vec t) {
  if constexpr (kFamily == Family::kRough) {
    return all(-1) / Sqrt(t + all(1e-30));
  } else if constexpr (kFamily == Family::kPlate) {
    return MulAdd(all(2), fast_log(t), all(2));
  } else {
    return all(3) * Sqrt(t);
  }
}

}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
