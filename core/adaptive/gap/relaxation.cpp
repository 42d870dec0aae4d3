// SPDX-License-Identifier: MIT
#include "adaptive/gap/relaxation.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "adaptive/gap/relaxation.cpp"
#include <hwy/foreach_target.h>

#include "adaptive/gap/node_values-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {
namespace {

HWY_INLINE FloatVec second_difference(const NodeValues& values, int node, int stride) {
  return NegMulAdd(each(2), at(values, node), beside(values, node, stride));
}

/// Four times the mixed derivative.
HWY_INLINE FloatVec twist(const NodeValues& values, int node) {
  return (at(values, node + kBlockSide + 1) - at(values, node + kBlockSide - 1)) -
         (at(values, node - kBlockSide + 1) - at(values, node - kBlockSide - 1));
}

/// Sets the moments S H S, with half of the mixed one, less `tension` times `height` on the
/// diagonal. Their double divergence is then the force of both the bending and the tension.
HWY_INLINE void set_moments(PlateSystem& system, int node, FloatVec xx, FloatVec xy, FloatVec yy,
                            FloatVec stretching) {
  const FloatVec a = at(system.stiffness.xx, node);
  const FloatVec b = at(system.stiffness.xy, node);
  const FloatVec c = at(system.stiffness.yy, node);
  const FloatVec shared = b * xy;
  const FloatVec top_left = MulAdd(a, xx, shared);
  const FloatVec top_right = MulAdd(a, xy, b * yy);
  const FloatVec bottom_left = MulAdd(b, xx, c * xy);
  const FloatVec bottom_right = MulAdd(c, yy, shared);
  put(MulAdd(top_left, a, MulAdd(top_right, b, stretching)), system.moments.xx, node);
  put(each(0.5F) * MulAdd(top_left, b, top_right * c), system.moments.xy, node);
  put(MulAdd(bottom_left, b, MulAdd(bottom_right, c, stretching)), system.moments.yy, node);
}

HWY_INLINE FloatVec force(const NodeTensors& moments, int node) {
  return second_difference(moments.xx, node, 1) + second_difference(moments.yy, node, kBlockSide) +
         twist(moments.xy, node);
}

/// The diagonal bounds the system from above for any stiffness, which keeps the sweeps stable. That
/// follows from trace((S H)^2) <= trace(S^2 H^2), and from Cauchy's inequality for each difference.
void set_inverse_diagonal(PlateSystem& system) {
  NodeTensors& bound = system.moments;
  for (int node = 0; node < kBlockNodes; node += kFloatLanes) {
    const FloatVec a = at(system.stiffness.xx, node);
    const FloatVec b = at(system.stiffness.xy, node);
    const FloatVec c = at(system.stiffness.yy, node);
    const FloatVec shared = MulAdd(Abs(b), a + c, b * b);
    const FloatVec xx = MulAdd(a, a, shared);
    const FloatVec yy = MulAdd(c, c, shared);
    put(xx, bound.xx, node);
    put(yy, bound.yy, node);
    put(xx + yy, bound.xy, node);
  }
  for (int node = 0; node < kBlockNodes; node += kFloatLanes) {
    const FloatVec own = at(bound.xy, node);
    const FloatVec sides = beside(bound.xx, node, 1) + beside(bound.yy, node, kBlockSide);
    const FloatVec corners =
        beside(bound.xy, node, kBlockSide - 1) + beside(bound.xy, node, kBlockSide + 1);
    const FloatVec diagonal = each(8) * (own + each(system.tension)) + each(4) * sides +
                              each(0.25F) * corners + at(system.spring, node);
    put(IfThenElseZero(diagonal > each(0), each(1) / diagonal), system.inverse_diagonal, node);
  }
  clear_border(system.inverse_diagonal);
}

void relax_in_vectors(PlateSystem& system, int sweeps) {
  set_inverse_diagonal(system);
  const NodeTensors& curvature = system.curvature;
  for (int node = 0; node < kBlockNodes; node += kFloatLanes) {
    set_moments(system, node, at(curvature.xx, node), at(curvature.xy, node),
                at(curvature.yy, node), each(0));
  }
  NodeValues& step = system.step;
  for (int node = 0; node < kBlockNodes; node += kFloatLanes) {
    const FloatVec residual = at(system.load, node) - force(system.moments, node);
    const FloatVec first = each(4.0F / 3) * at(system.inverse_diagonal, node) * residual;
    put(residual, system.residual, node);
    put(first, step, node);
    put(first, system.correction, node);
  }
  const FloatVec tension = each(-system.tension);
  for (int sweep = 1; sweep < sweeps; ++sweep) {
    const auto k = static_cast<float>(sweep);
    const FloatVec momentum = each((2 * k - 1) / (2 * k + 3));
    const FloatVec gain = each((8 * k + 4) / (2 * k + 3));
    // The steps follow a little behind the moments, which are then still in the nearest cache.
    constexpr int kLag = 192;
    static_assert(kLag > kBlockSide + kFloatLanes);
    for (int ahead = 0; ahead < kBlockNodes + kLag; ahead += kFloatLanes) {
      if (ahead < kBlockNodes) {
        set_moments(system, ahead, second_difference(step, ahead, 1),
                    each(0.25F) * twist(step, ahead), second_difference(step, ahead, kBlockSide),
                    tension * at(step, ahead));
      }
      if (const int node = ahead - kLag; node >= 0) {
        const FloatVec last = at(step, node);
        const FloatVec residual = NegMulAdd(
            at(system.spring, node), last, at(system.residual, node) - force(system.moments, node));
        const FloatVec next =
            MulAdd(momentum, last, gain * at(system.inverse_diagonal, node) * residual);
        put(residual, system.residual, node);
        put(next, step, node);
        put(at(system.correction, node) + next, system.correction, node);
      }
    }
  }
}

}  // namespace
}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nlpum::adaptive {

HWY_EXPORT(relax_in_vectors);

void relax(PlateSystem& system, int sweeps) {
  HWY_DYNAMIC_DISPATCH(relax_in_vectors)(system, sweeps);
}

}  // namespace nlpum::adaptive
#endif
