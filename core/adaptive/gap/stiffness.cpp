// SPDX-License-Identifier: MIT
#include "adaptive/gap/stiffness.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "adaptive/gap/stiffness.cpp"
#include <hwy/foreach_target.h>

#include "adaptive/gap/node_values-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {
namespace {

/// A squared curvature below this counts as none: rounding must not choose a direction.
constexpr float kLeastBending = 1e-13F;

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

void clear_edges(NodeValues& values, std::span<const int> cut_nodes) {
  for (const int node : cut_nodes) {
    values[node] = 0;
  }
  clear_border(values);
}

void set_in_vectors(const Spline& spline, double scale, const Material& material,
                    std::span<const int> cut_nodes, PlateSystem& system) {
  NodeTensors& tensor = system.stiffness;
  auto& [slope_x, slope_y, bending] = system.moments;
  differentiate(spline, scale, slope_x, slope_y, system.curvature);
  for (NodeValues* values :
       {&slope_x, &slope_y, &system.curvature.xx, &system.curvature.xy, &system.curvature.yy}) {
    clear_edges(*values, cut_nodes);
  }
  const FloatVec level = each(static_cast<float>(std::max(material.slope_weight, 0.0)));
  const FloatVec descent = each(static_cast<float>(std::max(-material.slope_weight, 0.0)));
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
  const FloatVec yield = each(static_cast<float>(material.yield));
  const double ratio = square(material.stretch);
  const FloatVec most = each(static_cast<float>((ratio - 1) / (ratio + 1)));
  for (int node = 0; node < kBlockNodes; node += kFloatLanes) {
    const FloatVec xx = at(tensor.xx, node);
    const FloatVec yy = at(tensor.yy, node);
    const FloatVec inverse_trace = each(1) / (xx + yy + each(kLeastBending));
    FloatVec cosine = (xx - yy) * inverse_trace;
    FloatVec sine = each(2) * at(tensor.xy, node) * inverse_trace;
    // The stretch grows as the power 3/2 of the tensor's coherence, so a vague direction gets
    // little.
    const FloatVec share = most * Sqrt(Sqrt(MulAdd(cosine, cosine, sine * sine)));
    cosine = share * cosine;
    sine = share * sine;
    const FloatVec excess = (at(bending, node) - at(usual_bending, node)) /
                            (at(usual_bending, node) + each(kLeastBending));
    const FloatVec softness = Sqrt(MulAdd(yield, excess, each(1)));
    const FloatVec size = each(1) / Sqrt(softness * (each(1) - cosine * cosine - sine * sine));
    put(size * (each(1) - cosine), tensor.xx, node);
    put(size * (each(1) + cosine), tensor.yy, node);
    put(Neg(size * sine), tensor.xy, node);
  }
  for (NodeValues* values : {&tensor.xx, &tensor.xy, &tensor.yy}) {
    clear_edges(*values, cut_nodes);
  }
}

}  // namespace
}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nlpum::adaptive {

HWY_EXPORT(set_in_vectors);

void set_curvature_and_stiffness(const Spline& spline, double scale, const Material& material,
                                 std::span<const int> cut_nodes, PlateSystem& system) {
  HWY_DYNAMIC_DISPATCH(set_in_vectors)(spline, scale, material, cut_nodes, system);
}

}  // namespace nlpum::adaptive
#endif
