// SPDX-License-Identifier: MIT
#include "adaptive/patch/uncertainty.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "adaptive/patch/uncertainty.cpp"
#include <hwy/foreach_target.h>

#include "adaptive/fit/kernel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {
namespace {

/// The variance of the error in predicting from the anchors' plane, less what the other points
/// explain of it. In the kernel's units.
template <Family kFamily>
void krige(const Patch& patch, const Precision& q, Queries& queries) {
  const Stencil& stencil = patch.stencil;
  const Model& model = patch.fit.model;
  const Vec core_squared = all(square(model.core));
  const std::array centres = model.stretch.of(stencil);
  Vec to_anchors[kStencilSize][kAnchors];
  for (int i = 0; i < stencil.size; ++i) {
    for (int a = 0; a < kAnchors; ++a) {
      const Vec t = kernel_argument(all(centres[i].x - centres[a].x),
                                    all(centres[i].y - centres[a].y), core_squared);
      to_anchors[i][a] =
          kernel<kFamily>(t) + all(i == a ? model.nugget * stencil.noise_share(i) : 0);
    }
  }
  for (int at = 0; at < queries.count; at += kLanes) {
    const Vec x = load(&queries.x[at]);
    const Vec y = load(&queries.y[at]);
    const Vec u = stretched_x(model.stretch, x, y);
    const Vec v = stretched_y(model.stretch, x, y);
    Vec shares[kAnchors] = {all(1), all(0), all(0)};
    for (int a = 1; a < kAnchors; ++a) {
      shares[a] = all(stencil.duals[a - 1].x) * (x - all(stencil.x[0])) +
                  all(stencil.duals[a - 1].y) * (y - all(stencil.y[0]));
      shares[0] = shares[0] - shares[a];
    }
    Vec variance = kernel<kFamily>(core_squared);
    Vec contrasts[kStencilSize];
    for (int i = 0; i < stencil.size; ++i) {
      const Vec own = kernel<kFamily>(
          kernel_argument(u - all(centres[i].x), v - all(centres[i].y), core_squared));
      Vec contrast = own;
      for (int a = 0; a < kAnchors; ++a) {
        contrast = NegMulAdd(shares[a], to_anchors[i][a], contrast);
      }
      if (i < kAnchors) {
        variance = NegMulAdd(shares[i], own + contrast, variance);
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

/// The model was chosen to suit the points, so it flatters itself a little.
constexpr double kInflation = 1.1;
constexpr double kLinesInflation = 1.3;
/// Ground that picks the smoothest kernel is as a rule smoother still.
constexpr double kSmoothestInflation = 0.3;
/// How many points the whole misfit counts as, beside the central ones.
constexpr double kPriorPoints = 0.02;
constexpr double kCentralRadiusSquared = 1.5;
/// How far from its middle a cliff may really lie, in half-widths of its ramp.
constexpr double kCliffDoubt = 3;

double kernel_scale(const Patch& patch) {
  return patch.fit.misfit / std::max(patch.stencil.freedom(), 1);
}

/// The scale that the central points' leave-one-out errors show. On very smooth ground the misfit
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
  // A disc in a gap has no points at the scale that it spans.
  return patch.stencil.layout == Layout::kLines ? kLinesInflation * kernel_scale(patch)
                                                : sum / count;
}

}  // namespace

HWY_EXPORT(krige_in_vectors);

void set_error_variances(const Patch& patch, const Precision& precision, Queries& queries) {
  HWY_DYNAMIC_DISPATCH(krige_in_vectors)(patch, precision, queries);
  const bool is_smoothest = patch.fit.model.family == Family::kSmooth &&
                            patch.fit.model.core > 0.5 && !patch.ground.noisy &&
                            patch.stencil.layout == Layout::kScattered;
  const double scale =
      (is_smoothest ? kSmoothestInflation : kInflation) * central_scale(patch, precision);
  for (int i = 0; i < queries.count; ++i) {
    queries.value[i] *= scale;
    for (const Step& step : patch.steps) {
      const double side = step.edge.side(queries.x[i], queries.y[i]);
      const double doubt = step.edge.pins > 0 ? std::max(1 - square(side / kCliffDoubt), 0.0) : 0;
      queries.value[i] += square(step.jump_at(queries.x[i], queries.y[i]) / 2 * doubt);
    }
  }
}

double noise_variance(const Patch& patch) { return patch.fit.model.nugget * kernel_scale(patch); }

}  // namespace nlpum::adaptive
#endif
