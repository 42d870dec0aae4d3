// SPDX-License-Identifier: MIT
#include "adaptive/patch/uncertainty.hpp"

#include "adaptive/patch/constants.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "adaptive/patch/uncertainty.cpp"
#include <hwy/foreach_target.h>

#include "adaptive/fit/kernel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {
namespace {

/// Computes the kriging variance, in the kernel's units. It is the variance of a prediction from
/// the anchors' plane, less the part that the other points explain.
template <Family kFamily>
void krige(const Patch& patch, const Precision& q, Queries& queries) {
  const Stencil& stencil = patch.stencil;
  const Model& model = patch.fit.model;
  const Vec core_squared = all(square(model.core));
  const std::array centres = model.anisotropy.of(stencil);
  Vec to_anchors[kStencilSize][kAnchors];
  for (int i = 0; i < stencil.size; ++i) {
    for (int a = 0; a < kAnchors; ++a) {
      const Vec t = kernel_argument(all(centres[i].x - centres[a].x),
                                    all(centres[i].y - centres[a].y), core_squared);
      to_anchors[i][a] =
          kernel<kFamily>(t) + all(i == a ? model.nugget * stencil.noise_ratio(i) : 0);
    }
  }
  for (int at = 0; at < queries.count; at += kLanes) {
    const Vec x = load(&queries.x[at]);
    const Vec y = load(&queries.y[at]);
    const Vec u = stretched_x(model.anisotropy, x, y);
    const Vec v = stretched_y(model.anisotropy, x, y);
    Vec barycentric[kAnchors] = {all(1), all(0), all(0)};
    for (int a = 1; a < kAnchors; ++a) {
      barycentric[a] = all(stencil.duals[a - 1].x) * (x - all(stencil.x[0])) +
                       all(stencil.duals[a - 1].y) * (y - all(stencil.y[0]));
      barycentric[0] = barycentric[0] - barycentric[a];
    }
    Vec variance = kernel<kFamily>(core_squared);
    Vec contrasts[kStencilSize];
    for (int i = 0; i < stencil.size; ++i) {
      const Vec own = kernel<kFamily>(
          kernel_argument(u - all(centres[i].x), v - all(centres[i].y), core_squared));
      Vec contrast = own;
      for (int a = 0; a < kAnchors; ++a) {
        contrast = NegMulAdd(barycentric[a], to_anchors[i][a], contrast);
      }
      if (i < kAnchors) {
        variance = NegMulAdd(barycentric[i], own + contrast, variance);
      }
      contrasts[i] = contrast;
      Vec half_row = all(q[i][i] / 2) * contrast;
      for (int j = 0; j < i; ++j) {
        half_row = MulAdd(all(q[i][j]), contrasts[j], half_row);
      }
      variance = NegMulAdd(contrast + contrast, half_row, variance);
    }
    store(Max(variance, all(0)), &queries.value[at]);
  }
}

void krige_in_vectors(const Patch& patch, const Precision& q, Queries& queries) {
  const Family family = patch.fit.model.family;
  (family == Family::kRough   ? krige<Family::kRough>
   : family == Family::kPlate ? krige<Family::kPlate>
                              : krige<Family::kSmooth>)(patch, q, queries);
}

}  // namespace
}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nlpum::adaptive {
namespace {

double kernel_scale(const Patch& patch) {
  return patch.fit.misfit / std::max(patch.stencil.freedom(), 1);
}

/// The scale that the central points' leave-one-out errors show. On very smooth terrain the misfit
/// comes from the stencil's broad shape, and would overstate the errors between the points.
double central_scale(const Patch& patch, const Precision& q) {
  double sum = kPriorPoints * kernel_scale(patch);
  double count = kPriorPoints;
  for (int i = 0; i < patch.stencil.size; ++i) {
    if (patch.stencil.radius_squared(i) < kCentralRadiusSquared && q[i][i] > 0) {
      sum += square(patch.fit.weights[i]) / q[i][i];
      ++count;
    }
  }
  // On tracks, leave-one-out errors show only the short distances along the track, so the whole
  // misfit is used.
  return std::lerp(sum / count, kLinesInflation * kernel_scale(patch), patch.region.linearity);
}

}  // namespace

HWY_EXPORT(krige_in_vectors);

void set_error_variances(const Patch& patch, const Precision& precision, Queries& queries) {
  HWY_DYNAMIC_DISPATCH(krige_in_vectors)(patch, precision, queries);
  const bool is_smoothest = patch.fit.model.family == Family::kSmooth &&
                            patch.fit.model.core > 0.5 && !patch.region.noisy &&
                            patch.region.linearity < 1;
  const double scale =
      (is_smoothest ? kSmoothestInflation : kInflation) * central_scale(patch, precision);
  for (int i = 0; i < queries.count; ++i) {
    queries.value[i] *= scale;
    for (const Step& step : patch.steps) {
      const double side = step.edge.side(queries.x[i], queries.y[i]);
      const double doubt = std::max(1 - square(side / kCliffDoubt), 0.0);
      queries.value[i] += square(step.jump_at(queries.x[i], queries.y[i]) / 2 * doubt);
    }
  }
}

double noise_variance(const Patch& patch) { return patch.fit.model.nugget * kernel_scale(patch); }

}  // namespace nlpum::adaptive
#endif
