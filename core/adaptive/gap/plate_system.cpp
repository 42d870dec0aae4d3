// SPDX-License-Identifier: MIT
#include "adaptive/gap/plate_system.hpp"

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "adaptive/gap/constants.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "adaptive/gap/plate_system.cpp"
#include <hwy/foreach_target.h>

#include "adaptive/gap/node_values-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {
namespace {

// The sweeps go row by row, so their vectors must divide a row.
using Strip = hn::CappedTag<float, 8>;
using StripVec = hn::Vec<Strip>;
constexpr int kStripLanes = static_cast<int>(hn::MaxLanes(Strip()));
static_assert(kBlockSide % kStripLanes == 0);

HWY_INLINE StripVec strip(const float* values) { return LoadU(Strip(), values); }

/// The strips of each row that hold some node of a set, by their first columns.
class Strips {
 public:
  explicit Strips(const NodeSet& nodes) {
    for (int row = 0; row < kBlockSide; ++row) {
      NodeSet::Row rest = nodes.row(row);
      int count = 0;
      for (int column = 0; column < kBlockSide; column += kStripLanes, rest >>= kStripLanes) {
        columns_[row][count] = static_cast<std::uint8_t>(column);
        count += (rest & ((1U << kStripLanes) - 1)) != 0 ? 1 : 0;
      }
      counts_[row] = count;
    }
  }

  [[nodiscard]] std::span<const std::uint8_t> in_row(int row) const {
    return std::span(columns_[row]).first(counts_[row]);
  }

 private:
  std::array<std::array<std::uint8_t, kBlockSide / kStripLanes>, kBlockSide> columns_{};
  std::array<int, kBlockSide> counts_{};
};

/// The moments of the last few rows. Only these are kept, so that they stay in the L1 cache.
class RecentMoments {
 public:
  struct Row {
    std::array<float, kBlockSide> xx, xy, yy;
  };

  Row& operator[](int row) { return rows_[1 + (row & 3)]; }

 private:
  /// The first and last are only there to be read past the ends of the others.
  alignas(32) std::array<Row, 6> rows_{};
};

/// Sets the moments S H S, with half of the mixed one, less `stretching` on the diagonal. Their
/// double divergence is then the force of both the bending and the tension. `twist` is four times
/// the mixed derivative.
HWY_INLINE void set_moments(const PlateSystem& system, std::ptrdiff_t node, StripVec xx,
                            StripVec twist, StripVec yy, StripVec stretching,
                            RecentMoments::Row& moments, std::ptrdiff_t column) {
  // S H S = trace(S H) S - det(S) adj(H).
  const StripVec a = strip(system.stiffness.xx.data() + node);
  const StripVec half_b = strip(system.half_shear.data() + node);
  const StripVec c = strip(system.stiffness.yy.data() + node);
  const StripVec determinant = strip(system.determinant.data() + node);
  const StripVec trace = MulAdd(a, xx, MulAdd(half_b, twist, c * yy));
  Store(MulSub(a, trace, MulAdd(determinant, yy, stretching)), Strip(), moments.xx.data() + column);
  Store(MulSub(c, trace, MulAdd(determinant, xx, stretching)), Strip(), moments.yy.data() + column);
  Store(MulAdd(half_b, trace, determinant * (Set(Strip(), 0.125F) * twist)), Strip(),
        moments.xy.data() + column);
}

/// Calls bend(node, moments, column) for the strips of `bent`, and a little later move(node, force)
/// for those of `moved`, whose neighbours must all be bent.
template <class Bend, class Move>
HWY_INLINE void for_forces(const Strips& bent, const Strips& moved, RecentMoments& moments,
                           const Bend& bend, const Move& move) {
  for (int ahead = 0; ahead <= kBlockSide; ++ahead) {
    if (ahead < kBlockSide) {
      RecentMoments::Row& made = moments[ahead];
      for (const std::ptrdiff_t column : bent.in_row(ahead)) {
        bend(std::ptrdiff_t{ahead} * kBlockSide + column, made, column);
      }
    }
    // A load across two recent stores would wait for both, so one more row lies between.
    const int row = ahead - 2;
    if (row < 1) {
      continue;
    }
    const RecentMoments::Row& below = moments[row - 1];
    const RecentMoments::Row& own = moments[row];
    const RecentMoments::Row& above = moments[row + 1];
    for (const std::ptrdiff_t i : moved.in_row(row)) {
      const StripVec sides = (strip(own.xx.data() + i - 1) + strip(own.xx.data() + i + 1)) +
                             (strip(below.yy.data() + i) + strip(above.yy.data() + i));
      const StripVec twist = (strip(above.xy.data() + i + 1) - strip(above.xy.data() + i - 1)) -
                             (strip(below.xy.data() + i + 1) - strip(below.xy.data() + i - 1));
      const StripVec centre = strip(own.xx.data() + i) + strip(own.yy.data() + i);
      move(std::ptrdiff_t{row} * kBlockSide + i, NegMulAdd(Set(Strip(), 2), centre, sides) + twist);
    }
  }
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
    put(each(0.5F) * b, system.half_shear, node);
    put(NegMulAdd(b, b, a * c), system.determinant, node);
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

/// Takes the force of the spline's own curvature off the load, and makes the first sweep.
void start_sweeps(PlateSystem& system, const Strips& all, RecentMoments& moments, float* first) {
  const NodeTensors& curvature = system.curvature;
  for_forces(
      all, all, moments,
      [&](std::ptrdiff_t node, RecentMoments::Row& made, std::ptrdiff_t column) HWY_ATTR {
        set_moments(system, node, strip(curvature.xx.data() + node),
                    Set(Strip(), 4) * strip(curvature.xy.data() + node),
                    strip(curvature.yy.data() + node), Zero(Strip()), made, column);
      },
      [&](std::ptrdiff_t node, StripVec force) HWY_ATTR {
        const StripVec load = strip(system.load.data() + node) - force;
        Store(load, Strip(), system.load.data() + node);
        Store(Set(Strip(), 4.0F / 3) * strip(system.inverse_diagonal.data() + node) * load, Strip(),
              first + node);
      });
}

/// `other` holds the correction before the `last`, and is given the one after it.
void sweep(const PlateSystem& system, int number, const Strips& bent, const Strips& moved,
           RecentMoments& moments, const float* last, float* other) {
  const auto k = static_cast<float>(number);
  const StripVec momentum = Set(Strip(), (2 * k - 1) / (2 * k + 3));
  const StripVec gain = Set(Strip(), (8 * k + 4) / (2 * k + 3));
  const StripVec tension = Set(Strip(), system.tension);
  const StripVec two = Set(Strip(), 2);
  for_forces(
      bent, moved, moments,
      [&](std::ptrdiff_t node, RecentMoments::Row& made, std::ptrdiff_t column) HWY_ATTR {
        const float* const own = last + node;
        const float* const below = own - kBlockSide;
        const float* const above = own + kBlockSide;
        const StripVec centre = strip(own);
        set_moments(system, node, NegMulAdd(two, centre, strip(own - 1) + strip(own + 1)),
                    (strip(above + 1) - strip(above - 1)) - (strip(below + 1) - strip(below - 1)),
                    NegMulAdd(two, centre, strip(below) + strip(above)), tension * centre, made,
                    column);
      },
      [&](std::ptrdiff_t node, StripVec force) HWY_ATTR {
        const StripVec own = strip(last + node);
        const StripVec residual =
            NegMulAdd(strip(system.spring.data() + node), own, strip(system.load.data() + node)) -
            force;
        Store(MulAdd(gain * strip(system.inverse_diagonal.data() + node), residual,
                     MulAdd(momentum, own - strip(other + node), own)),
              Strip(), other + node);
      });
}

/// Makes the sweeps leave all nodes alone but the `moving` ones.
void hold_others(const NodeSet& moving, PlateSystem& system, const float* last, float* other) {
  for (int row = 0; row < kBlockSide; ++row) {
    NodeSet::Row rest = moving.row(row);
    for (int node = row * kBlockSide; node < (row + 1) * kBlockSide; node += kStripLanes) {
      const std::array<std::uint8_t, 8> bits{static_cast<std::uint8_t>(rest)};
      const auto moves = LoadMaskBits(Strip(), bits.data());
      float* const inverse = &system.inverse_diagonal[node];
      Store(IfThenElseZero(moves, strip(inverse)), Strip(), inverse);
      Store(IfThenElse(moves, strip(other + node), strip(last + node)), Strip(), other + node);
      rest >>= kStripLanes;
    }
  }
}

void relax_in_vectors(PlateSystem& system, const Sweeps& sweeps, const NodeSet& slow) {
  set_inverse_diagonal(system);
  system.correction = {};
  system.scratch = {};
  float* last = system.correction.data();
  float* other = system.scratch.data();
  if (sweeps.of_slow % 2 == 0) {
    std::swap(last, other);  // The last sweep must write to the correction.
  }
  RecentMoments moments;
  Strips bent(NodeSet().others());
  Strips moved = bent;
  start_sweeps(system, bent, moments, last);
  for (int number = 1; number < sweeps.of_slow; ++number) {
    if (number == sweeps.of_all) {
      hold_others(slow, system, last, other);
      bent = Strips(slow.grown(1, 1));
      moved = Strips(slow);
    }
    sweep(system, number, bent, moved, moments, last, other);
    std::swap(last, other);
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
  blur(bending, {1}, system.scratch);
  NodeValues& usual_bending = system.correction;
  usual_bending = bending;
  blur(usual_bending, {2, 3}, system.scratch);
  for (NodeValues* values : {&tensor.xx, &tensor.xy, &tensor.yy}) {
    blur(*values, {1, 2, 3}, system.scratch);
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

void relax(PlateSystem& system, const Sweeps& sweeps, const NodeSet& slow) {
  HWY_DYNAMIC_DISPATCH(relax_in_vectors)(system, sweeps, slow);
}

HWY_EXPORT(set_in_vectors);

void set_curvature_and_stiffness(const Spline& spline, double scale,
                                 const PlateParameters& parameters, PlateSystem& system) {
  HWY_DYNAMIC_DISPATCH(set_in_vectors)(spline, scale, parameters, system);
}

}  // namespace nlpum::adaptive
#endif
