// SPDX-License-Identifier: MIT
#include "adaptive/fit/anisotropy.hpp"

#include <numeric>

#include "adaptive/common/numerics.hpp"
#include "adaptive/fit/constants.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "adaptive/fit/anisotropy.cpp"
#include <hwy/foreach_target.h>

#include "adaptive/fit/kernel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {
namespace {

using Sites = std::array<double, kGradientSamples>;
struct Vectors {
  Sites x;
  Sites y;
};

const Vectors& sites() {
  static const Vectors result = [] {
    Vectors made{};
    for (int i = 0; i < kGradientSamples; ++i) {
      made.x[i] = golden_spiral(i, kGradientSamples).x;
      made.y[i] = golden_spiral(i, kGradientSamples).y;
    }
    return made;
  }();
  return result;
}

template <Family kFamily>
Vectors gradients_at_sites(const Stencil& stencil, const RbfFit& fit) {
  const Anisotropy& anisotropy = fit.model.anisotropy;
  const std::array centres = anisotropy.of(stencil);
  const Vec core_squared = all(square(fit.model.core) + square(kGradientSmoothing));
  Vectors gradients;
  for (int at = 0; at < kGradientSamples; at += kLanes) {
    const Vec x = all(kGradientReach) * load(&sites().x[at]);
    const Vec y = all(kGradientReach) * load(&sites().y[at]);
    const Vec u = stretched_x(anisotropy, x, y);
    const Vec v = stretched_y(anisotropy, x, y);
    Vec along_u = all(0);
    Vec along_v = all(0);
    for (int i = 0; i < stencil.size; ++i) {
      const Vec du = u - all(centres[i].x);
      const Vec dv = v - all(centres[i].y);
      const Vec slope =
          all(fit.weights[i]) * kernel_slope<kFamily>(kernel_argument(du, dv, core_squared));
      along_u = MulAdd(slope, du, along_u);
      along_v = MulAdd(slope, dv, along_v);
    }
    store(all(anisotropy.xx) * along_u + all(anisotropy.xy) * along_v + all(fit.slope.x),
          &gradients.x[at]);
    store(all(anisotropy.xy) * along_u + all(anisotropy.yy) * along_v + all(fit.slope.y),
          &gradients.y[at]);
  }
  return gradients;
}

Anisotropy anisotropy_in_vectors(const Stencil& stencil, const RbfFit& fit) {
  const Family family = fit.model.family;
  const Vectors g = family == Family::kRough   ? gradients_at_sites<Family::kRough>(stencil, fit)
                    : family == Family::kPlate ? gradients_at_sites<Family::kPlate>(stencil, fit)
                                               : gradients_at_sites<Family::kSmooth>(stencil, fit);
  // Subtract the mean slope, because a plane has no preferred direction of roughness.
  const double mean_x = std::accumulate(g.x.begin(), g.x.end(), 0.0) / kGradientSamples;
  const double mean_y = std::accumulate(g.y.begin(), g.y.end(), 0.0) / kGradientSamples;
  double xx = 0;
  double xy = 0;
  double yy = 0;
  for (int i = 0; i < kGradientSamples; ++i) {
    xx += square(g.x[i] - mean_x);
    xy += (g.x[i] - mean_x) * (g.y[i] - mean_y);
    yy += square(g.y[i] - mean_y);
  }
  const double skew = (xx - yy) / (xx + yy);
  const double shear = 2 * xy / (xx + yy);
  const double contrast = std::sqrt(skew * skew + shear * shear);
  if (!(contrast > 1e-9)) {
    return {};
  }
  // The axes' ratio is the root of that of the structure tensor's eigenvalues.
  const double unit = 1 + 2 / square(kMostAnisotropy);
  const double across = std::sqrt(std::sqrt((unit + contrast) / (unit - contrast)));
  const double mean = (across + 1 / across) / 2;
  const double half = (across - 1 / across) / 2 / contrast;
  return {mean + half * skew, half * shear, mean - half * skew};
}

}  // namespace
}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nlpum::adaptive {

HWY_EXPORT(anisotropy_in_vectors);

Anisotropy estimate_anisotropy(const Stencil& stencil, const RbfFit& fit) {
  return HWY_DYNAMIC_DISPATCH(anisotropy_in_vectors)(stencil, fit);
}

}  // namespace nlpum::adaptive
#endif
