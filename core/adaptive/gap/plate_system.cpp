// SPDX-License-Identifier: MIT
#include "adaptive/gap/plate_system.hpp"

#include "adaptive/gap/constants.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "adaptive/gap/plate_system.cpp"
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
    // The steps are updated a little behind the moments, while those are still in the L1 cache.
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

void differentiate(const Spline& u, double scale, NodeValues& slope_x, NodeValues& slope_y,
                   NodeTensors& curvature) {
  constexpr int kUp = kBlockSide;
  for (int row = 1; row < kBlockSide - 1; ++row) {
#pragma omp simd
    for (int n = row * kUp + 1; n < (row + 1) * kUp - 1; ++n) {
      slope_x[n] = static_cast<float>(scale / 2 * (u[n + 1] - u[n - 1]));
      slope_y[n] = static_cast<float>(scale / 2 * (u[n + kUp] - u[n - kUp]));
      curvature.xx[n] = static_cast<float>(scale * ((u[n - 1] - u[n]) + (u[n + 1] - u[n])));
      curvature.yy[n] = static_cast<float>(scale * ((u[n - kUp] - u[n]) + (u[n + kUp] - u[n])));
      curvature.xy[n] = static_cast<float>(
          scale / 4 * ((u[n + kUp + 1] - u[n + kUp - 1]) - (u[n - kUp + 1] - u[n - kUp - 1])));
    }
  }
}

void set_in_vectors(const Spline& spline, double scale, const PlateParameters& parameters,
                    PlateSystem& system) {
  NodeTensors& tensor = system.stiffness;
  auto& [slope_x, slope_y, bending] = system.moments;
  differentiate(spline, scale, slope_x, slope_y, system.curvature);
  for (NodeValues* values :
       {&slope_x, &slope_y, &system.curvature.xx, &system.curvature.xy, &system.curvature.yy}) {
    clear_border(*values);
  }
  const FloatVec level = each(static_cast<float>(std::max(parameters.slope_weight, 0.0)));
  const FloatVec descent = each(static_cast<float>(std::max(-parameters.slope_weight, 0.0)));
  for (int node = 0; node < kBlockNodes; node += kFloatLanes) {
    const FloatVec x = at(slope_x, node);
    const FloatVec y = at(slope_y, node);
    const FloatVec xx = at(system.curvature.xx, node);
    const FloatVec xy = at(system.curvature.xy, node);
    const FloatVec yy = at(system.curvature.yy, node);
    const FloatVec along_x = MulAdd(xx, xx, xy * xy);
    const FloatVec along_y = MulAdd(yy, yy, xy * xy);
    put(along_x + level * x * x + descent * y * y, tensor.xx, node);
    put(along_y + level * y * y + descent * x * x, tensor.yy, node);
    put(xy * (xx + yy) + (level - descent) * x * y, tensor.xy, node);
    put(along_x + along_y, bending, node);
  }
  blur(bending, {1}, system.step);
  NodeValues& usual_bending = system.residual;
  usual_bending = bending;
  blur(usual_bending, {2, 3}, system.step);
  for (NodeValues* values : {&tensor.xx, &tensor.xy, &tensor.yy}) {
    blur(*values, {1, 2, 3}, system.step);
  }
  const FloatVec softening = each(static_cast<float>(parameters.softening));
  const double ratio = square(parameters.anisotropy);
  const FloatVec most = each(static_cast<float>((ratio - 1) / (ratio + 1)));
  for (int node = 0; node < kBlockNodes; node += kFloatLanes) {
    const FloatVec xx = at(tensor.xx, node);
    const FloatVec yy = at(tensor.yy, node);
    const FloatVec inverse_trace = each(1) / (xx + yy + each(kLeastBending));
    FloatVec cosine = (xx - yy) * inverse_trace;
    FloatVec sine = each(2) * at(tensor.xy, node) * inverse_trace;
    // The anisotropy grows as the tensor's coherence to the power 3/2, so it stays small where the
    // direction is unclear.
    const FloatVec fraction = most * Sqrt(Sqrt(MulAdd(cosine, cosine, sine * sine)));
    cosine = fraction * cosine;
    sine = fraction * sine;
    const FloatVec excess = (at(bending, node) - at(usual_bending, node)) /
                            (at(usual_bending, node) + each(kLeastBending));
    const FloatVec softness = Sqrt(MulAdd(softening, excess, each(1)));
    const FloatVec size = each(1) / Sqrt(softness * (each(1) - cosine * cosine - sine * sine));
    put(size * (each(1) - cosine), tensor.xx, node);
    put(size * (each(1) + cosine), tensor.yy, node);
    put(Neg(size * sine), tensor.xy, node);
  }
  for (NodeValues* values : {&tensor.xx, &tensor.xy, &tensor.yy}) {
    clear_border(*values);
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

HWY_EXPORT(set_in_vectors);

void set_curvature_and_stiffness(const Spline& spline, double scale,
                                 const PlateParameters& parameters, PlateSystem& system) {
  HWY_DYNAMIC_DISPATCH(set_in_vectors)(spline, scale, parameters, system);
}

}  // namespace nlpum::adaptive
#endif
