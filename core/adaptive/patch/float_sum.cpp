// SPDX-License-Identifier: MIT
#include "adaptive/patch/float_sum.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "adaptive/patch/float_sum.cpp"
#include <hwy/foreach_target.h>

#include "adaptive/common/floats-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {
namespace {

/// Two vectors at a time hide the logarithm's latency.
constexpr int kStride = 2 * kFloatLanes;
static_assert(Queries::kMost % kStride == 0);

void sum_plates(const Patch& patch, Queries& queries) {
  struct Term {
    float x;
    float y;
    float weight;
  };
  const Fit& fit = patch.fit;
  const Stretch stretch = fit.model.stretch;
  const std::array centres = stretch.of(patch.stencil);
  std::array<Term, kStencilSize> terms;
  for (int i = 0; i < patch.stencil.size; ++i) {
    terms[i] = {static_cast<float>(centres[i].x), static_cast<float>(centres[i].y),
                static_cast<float>(fit.weights[i])};
  }
  const int count = (queries.count + kStride - 1) / kStride * kStride;
  std::array<float, Queries::kRoom> u;
  std::array<float, Queries::kRoom> v;
  std::array<float, Queries::kRoom> sums;
  for (int i = 0; i < count; ++i) {
    const Vector place = stretch.of(queries.x[i], queries.y[i]);
    u[i] = static_cast<float>(place.x);
    v[i] = static_cast<float>(place.y);
  }
  const FloatVec core_squared = each(static_cast<float>(square(fit.model.core) + 1e-30));
  for (int at = 0; at < count; at += kStride) {
    FloatVec sum[2] = {each(0), each(0)};
    for (const Term& term : std::span(terms).first(patch.stencil.size)) {
      NLPUM_UNROLL for (int k = 0; k < 2; ++k) {
        const FloatVec du = LoadU(Floats(), &u[at + k * kFloatLanes]) - each(term.x);
        const FloatVec dv = LoadU(Floats(), &v[at + k * kFloatLanes]) - each(term.y);
        const FloatVec t = MulAdd(du, du, MulAdd(dv, dv, core_squared));
        sum[k] = MulAdd(each(term.weight) * t, float_log(t), sum[k]);
      }
    }
    StoreU(sum[0], Floats(), &sums[at]);
    StoreU(sum[1], Floats(), &sums[at + kFloatLanes]);
  }
  const Vector slope = fit.slope;
  const double level = fit.level;
  for (int i = 0; i < count; ++i) {
    queries.value[i] = sums[i] + (level + slope.x * queries.x[i] + slope.y * queries.y[i]);
  }
}

}  // namespace
}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nlpum::adaptive {

HWY_EXPORT(sum_plates);

void sum_in_floats(const Patch& patch, Queries& queries) {
  HWY_DYNAMIC_DISPATCH(sum_plates)(patch, queries);
}

double float_sum_error(const Patch& patch) {
  const Model& model = patch.fit.model;
  const std::array centres = model.stretch.of(patch.stencil);
  double magnitude = 0;
  for (int i = 0; i < patch.stencil.size; ++i) {
    const double t = square(std::sqrt(square(centres[i].x) + square(centres[i].y)) + 1);
    magnitude += std::abs(patch.fit.weights[i]) * t * (1 + std::log(t));
  }
  const bool fits_a_float = magnitude > 1e-20 && magnitude < 1e20;
  return model.family == Family::kPlate && fits_a_float ? 0x1p-23 * magnitude : Range{}.low;
}

}  // namespace nlpum::adaptive
#endif
