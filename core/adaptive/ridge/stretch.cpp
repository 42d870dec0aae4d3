// SPDX-License-Identifier: MIT
#include "adaptive/ridge/stretch.hpp"

#include <numeric>

#include "adaptive/common/sunflower.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "adaptive/ridge/stretch.cpp"
#include <hwy/foreach_target.h>

#include "adaptive/fit/kernel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {
namespace {

constexpr int kSites = 24;
/// In radii: how far the sites reach, and the scale below which gradients are smoothed away.
constexpr double kSiteReach = 1.1;
constexpr double kSiteCore = 0.2;
constexpr double kMostRatio = 5;

using Sites = std::array<double, kSites>;
struct Vectors {
  Sites x;
  Sites y;
};

const Vectors& sites() {
  static const Vectors result = [] {
    Vectors made{};
    for (int i = 0; i < kSites; ++i) {
      made.x[i] = sunflower(i, kSites).x;
      made.y[i] = sunflower(i, kSites).y;
    }
    return made;
  }();
  return result;
}

template <Family kFamily>
Vectors gradients_at_sites(const Stencil& stencil, const Fit& fit) {
  const Stretch& stretch = fit.model.stretch;
  const std::array centres = stretch.of(stencil);
  const Vec core_squared = all(square(fit.model.core) + square(kSiteCore));
  Vectors gradients;
  for (int at = 0; at < kSites; at += kLanes) {
    const Vec x = all(kSiteReach) * load(&sites().x[at]);
    const Vec y = all(kSiteReach) * load(&sites().y[at]);
    const Vec u = stretched_x(stretch, x, y);
    const Vec v = stretched_y(stretch, x, y);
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
    store(all(stretch.xx) * along_u + all(stretch.xy) * along_v + all(fit.slope.x),
          &gradients.x[at]);
    store(all(stretch.xy) * along_u + all(stretch.yy) * along_v + all(fit.slope.y),
          &gradients.y[at]);
  }
  return gradients;
}

Stretch stretch_from_gradients(const Stencil& stencil, const Fit& fit) {
  const Family family = fit.model.family;
  const Vectors g = family == Family::kRough   ? gradients_at_sites<Family::kRough>(stencil, fit)
                    : family == Family::kPlate ? gradients_at_sites<Family::kPlate>(stencil, fit)
                                               : gradients_at_sites<Family::kSmooth>(stencil, fit);
  // The mean slope goes: a plane is smooth in every direction.
  const double mean_x = std::accumulate(g.x.begin(), g.x.end(), 0.0) / kSites;
  const double mean_y = std::accumulate(g.y.begin(), g.y.end(), 0.0) / kSites;
  double xx = 0;
  double xy = 0;
  double yy = 0;
  for (int i = 0; i < kSites; ++i) {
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
  const double unit = 1 + 2 / square(kMostRatio);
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

HWY_EXPORT(stretch_from_gradients);

Stretch stretch_along_ridges(const Stencil& stencil, const Fit& fit) {
  return HWY_DYNAMIC_DISPATCH(stretch_from_gradients)(stencil, fit);
}

}  // namespace nlpum::adaptive
#endif
