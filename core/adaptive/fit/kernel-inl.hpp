// SPDX-License-Identifier: MIT
// Compiled once for each instruction set, hence Highway's toggling guard.
#if defined(NLPUM_FIT_KERNEL_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef NLPUM_FIT_KERNEL_INL_HPP
#undef NLPUM_FIT_KERNEL_INL_HPP
#else
#define NLPUM_FIT_KERNEL_INL_HPP
#endif

#include "adaptive/common/floats-inl.hpp"
#include "adaptive/fit/solver.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {

/// A fit's kernels: their stretched centres, and their weights over `unit`, which suits floats.
template <class Real>
struct Terms {
  HWY_INLINE Terms(const Stencil& stencil, const RbfFit& fit)
      : unit(stencil.heights.length() > 1e-100 ? stencil.heights.length() : 1) {
    const Anisotropy anisotropy = fit.model.anisotropy;
    const double scale = 1 / unit;
    for (int i = 0; i < kSlots; ++i) {
      x[i] = static_cast<Real>(anisotropy.xx * stencil.x[i] + anisotropy.xy * stencil.y[i]);
      y[i] = static_cast<Real>(anisotropy.xy * stencil.x[i] + anisotropy.yy * stencil.y[i]);
      weights[i] = static_cast<Real>(scale * fit.weights[i]);
    }
  }

  double unit;
  std::array<Real, kSlots> x;
  std::array<Real, kSlots> y;
  std::array<Real, kSlots> weights;
};

// The two coordinates of Anisotropy::of(), for a position in each lane.
HWY_INLINE Vec stretched_x(const Anisotropy& anisotropy, Vec x, Vec y) {
  return MulAdd(all(anisotropy.xx), x, all(anisotropy.xy) * y);
}
HWY_INLINE Vec stretched_y(const Anisotropy& anisotropy, Vec x, Vec y) {
  return MulAdd(all(anisotropy.xy), x, all(anisotropy.yy) * y);
}

template <class V>
HWY_INLINE V kernel_argument(V dx, V dy, V core_squared) {
  return MulAdd(dx, dx, MulAdd(dy, dy, core_squared));
}

/// In floats, t must be above 0.
template <Family kFamily, class V>
HWY_INLINE V kernel(V t) {
  if constexpr (kFamily == Family::kRough) {
    return Neg(Sqrt(t));
  } else if constexpr (kFamily == Family::kPlate) {
    return t * fast_log(t);
  } else {
    return t * Sqrt(t);
  }
}

/// The kernel's gradient over the offset from its centre; in floats, only roughly. t must be above
/// 0.
template <Family kFamily, class Lanes>
HWY_INLINE hn::Vec<Lanes> kernel_slope(Lanes lanes, hn::Vec<Lanes> t) {
  if constexpr (kFamily == Family::kRough) {
    return Set(lanes, -1) / Sqrt(t);
  } else if constexpr (kFamily == Family::kSmooth) {
    return Set(lanes, 3) * Sqrt(t);
  } else if constexpr (std::is_same_v<Lanes, Floats>) {
    return MulAdd(each(2), crude_log(t), each(2));
  } else {
    return MulAdd(all(2), fast_log(t), all(2));
  }
}

}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
