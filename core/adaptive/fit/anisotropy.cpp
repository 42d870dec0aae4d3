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

/// Padded to whole vectors.
constexpr int kSites = (kGradientSamples + kFloatLanes - 1) / kFloatLanes * kFloatLanes;
template <class Real>
struct Vectors {
  std::array<Real, kSites> x;
  std::array<Real, kSites> y;
};

template <class Real>
const Vectors<Real>& sites() {
  static const Vectors<Real> result = [] {
    Vectors<Real> made{};
    for (int i = 0; i < kGradientSamples; ++i) {
      made.x[i] = static_cast<Real>(golden_spiral(i, kGradientSamples).x);
      made.y[i] = static_cast<Real>(golden_spiral(i, kGradientSamples).y);
    }
    return made;
  }();
  return result;
}

/// The gradients less the trend's, on a scale of their own.
template <Family kFamily, class Lanes, class Real = hn::TFromD<Lanes>>
Vectors<Real> gradients_at_sites(const Stencil& stencil, const RbfFit& fit) {
  const Lanes lanes;
  const Terms<Real> terms(stencil, fit);
  const Anisotropy& anisotropy = fit.model.anisotropy;
  const auto xx = Set(lanes, static_cast<Real>(anisotropy.xx));
  const auto xy = Set(lanes, static_cast<Real>(anisotropy.xy));
  const auto yy = Set(lanes, static_cast<Real>(anisotropy.yy));
  const auto core_squared =
      Set(lanes, static_cast<Real>(square(fit.model.core) + square(kGradientSmoothing)));
  Vectors<Real> gradients;
  for (std::size_t at = 0; at < kGradientSamples; at += hn::MaxLanes(lanes)) {
    const auto x = LoadU(lanes, &sites<Real>().x[at]);
    const auto y = LoadU(lanes, &sites<Real>().y[at]);
    const auto u = MulAdd(xx, x, xy * y);
    const auto v = MulAdd(xy, x, yy * y);
    auto along_u = Zero(lanes);
    auto along_v = Zero(lanes);
    for (int i = 0; i < stencil.size; ++i) {
      const auto du = u - Set(lanes, terms.x[i]);
      const auto dv = v - Set(lanes, terms.y[i]);
      const auto slope = Set(lanes, terms.weights[i]) *
                         kernel_slope<kFamily>(lanes, kernel_argument(du, dv, core_squared));
      along_u = MulAdd(slope, du, along_u);
      along_v = MulAdd(slope, dv, along_v);
    }
    StoreU(MulAdd(xx, along_u, xy * along_v), lanes, &gradients.x[at]);
    StoreU(MulAdd(xy, along_u, yy * along_v), lanes, &gradients.y[at]);
  }
  return gradients;
}

template <class Lanes>
Anisotropy estimate(const Stencil& stencil, const RbfFit& fit) {
  const Family family = fit.model.family;
  const auto g = family == Family::kRough ? gradients_at_sites<Family::kRough, Lanes>(stencil, fit)
                 : family == Family::kPlate
                     ? gradients_at_sites<Family::kPlate, Lanes>(stencil, fit)
                     : gradients_at_sites<Family::kSmooth, Lanes>(stencil, fit);
  // Subtract the mean slope, because a plane has no preferred direction of roughness.
  const double mean_x =
      std::accumulate(g.x.begin(), g.x.begin() + kGradientSamples, 0.0) / kGradientSamples;
  const double mean_y =
      std::accumulate(g.y.begin(), g.y.begin() + kGradientSamples, 0.0) / kGradientSamples;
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

/// A fit that needed doubles has large weights that cancel, here as in its system.
Anisotropy anisotropy_in_vectors(const Stencil& stencil, const RbfFit& fit) {
  return fit.is_from_floats ? estimate<Floats>(stencil, fit) : estimate<Doubles>(stencil, fit);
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
