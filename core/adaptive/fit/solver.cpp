// SPDX-License-Identifier: MIT
// Each point but the anchors is replaced by its difference from the plane through the anchors.
// On these contrasts the kernel matrix is positive definite, and the trend drops out exactly.
#include "adaptive/fit/solver.hpp"

#include "adaptive/fit/constants.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "adaptive/fit/solver.cpp"
#include <hwy/foreach_target.h>

#include "adaptive/fit/cholesky-inl.hpp"
#include "adaptive/fit/kernel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {
namespace {

constexpr int kOrder = kStencilSize - kAnchors;

template <class Lanes>
class LaneSolver {
 public:
  static constexpr int kLanes = static_cast<int>(hn::MaxLanes(Lanes()));

  /// Spare lanes repeat the first problem.
  template <Family kFamily>
  void solve(std::span<const Problem* const> problems) {
    const int count = static_cast<int>(problems.size());
    for (int lane = 0; lane < kLanes; ++lane) {
      read(*problems[lane < count ? lane : 0], lane);
    }
    std::fill_n(nuggets_, kStencilSize, nugget_);
    for (int lane = 0; lane < count; ++lane) {
      const Stencil& stencil = *problems[lane]->stencil;
      for (int i = 0; stencil.noise >= 0 && i < stencil.size; ++i) {
        lane_of(nuggets_[i], lane) *= stencil.noise_ratios[i];
      }
    }
    place_points();
    fill_anchor_rows<kFamily>();
    fill_matrix<kFamily>();
    log_determinant_ = system_.factor() - fast_log(contrast_volume());
    find_weights();
    for (int lane = 0; lane < count; ++lane) {
      write(*problems[lane], lane);
    }
    if constexpr (!kInFloats) {
      if (std::ranges::any_of(
              problems, [](const Problem* problem) { return problem->precision != nullptr; })) {
        write_precisions(problems);
      }
    }
  }

 private:
  using Vec = hn::Vec<Lanes>;
  using Real = hn::TFromD<Lanes>;
  static constexpr bool kInFloats = sizeof(Real) == sizeof(float);

  HWY_INLINE static Vec all(double value) { return hn::Set(Lanes(), static_cast<Real>(value)); }

  /// A vector's lanes, for moving values between patches and vectors.
  HWY_INLINE static Real& lane_of(Vec& vector, int lane) {
    return reinterpret_cast<Real*>(&vector)[lane];
  }

  /// Floats get the heights less the anchors' plane, on a scale of 1, so that they lose no digit to
  /// the slope or the unit.
  Column scaled_heights(const Problem& problem, int lane) {
    const Stencil& stencil = *problem.stencil;
    const Column& z = *problem.heights;
    const Vector slope = plane_slope(stencil, z[1] - z[0], z[2] - z[0]);
    const double level = z[0] - slope.x * stencil.x[0] - slope.y * stencil.y[0];
    const double unit = units_[lane] =
        stencil.heights.length() > 1e-100 ? stencil.heights.length() : 1;
    Column rest;
    for (int i = 0; i < kSlots; ++i) {
      rest[i] = (z[i] - (level + slope.x * stencil.x[i] + slope.y * stencil.y[i])) * (1 / unit);
    }
    return rest;
  }

  /// Of the plane that rises by so much from the first anchor to the second and third.
  static Vector plane_slope(const Stencil& stencil, double second, double third) {
    return {stencil.duals[0].x * second + stencil.duals[1].x * third,
            stencil.duals[0].y * second + stencil.duals[1].y * third};
  }

  void read(const Problem& problem, int lane) {
    const Stencil& stencil = *problem.stencil;
    const Model& model = problem.fit->model;
    const Column& heights = kInFloats ? scaled_heights(problem, lane) : *problem.heights;
    for (int i = 0; i < kStencilSize; ++i) {
      lane_of(x_[i], lane) = stencil.x[i];
      lane_of(y_[i], lane) = stencil.y[i];
      lane_of(z_[i], lane) = heights[i];
    }
    for (int a = 0; a < 2; ++a) {
      lane_of(dual_x_[a], lane) = stencil.duals[a].x;
      lane_of(dual_y_[a], lane) = stencil.duals[a].y;
    }
    lane_of(freedom_, lane) = stencil.freedom();
    lane_of(core_squared_, lane) = square(model.core) + (kInFloats ? 1e-30 : 0);
    lane_of(nugget_, lane) = model.nugget;
    lane_of(anisotropy_[0], lane) = model.anisotropy.xx;
    lane_of(anisotropy_[1], lane) = model.anisotropy.xy;
    lane_of(anisotropy_[2], lane) = model.anisotropy.yy;
  }

  [[nodiscard]] HWY_INLINE hn::Mask<Lanes> is_used(int contrast) const {
    return all(contrast) < freedom_;
  }

  void place_points() {
    for (int i = 0; i < kOrder; ++i) {
      const Vec dx = x_[kAnchors + i] - x_[0];
      const Vec dy = y_[kAnchors + i] - y_[0];
      const Vec second = MulAdd(dual_x_[0], dx, dual_y_[0] * dy);
      const Vec third = MulAdd(dual_x_[1], dx, dual_y_[1] * dy);
      barycentric_[i][0] = IfThenElseZero(is_used(i), all(1) - second - third);
      barycentric_[i][1] = IfThenElseZero(is_used(i), second);
      barycentric_[i][2] = IfThenElseZero(is_used(i), third);
    }
    for (int i = 0; i < kStencilSize; ++i) {
      const Vec x = x_[i];
      x_[i] = MulAdd(anisotropy_[0], x, anisotropy_[1] * y_[i]);
      y_[i] = MulAdd(anisotropy_[1], x, anisotropy_[2] * y_[i]);
    }
  }

  template <Family kFamily>
  [[nodiscard]] HWY_INLINE Vec kernel_between(int i, int j) const {
    return kernel<kFamily>(kernel_argument(x_[i] - x_[j], y_[i] - y_[j], core_squared_));
  }

  HWY_INLINE static Vec less_dot(Vec from, const Vec* a, const Vec* b) {
    return NegMulAdd(a[2], b[2], NegMulAdd(a[1], b[1], NegMulAdd(a[0], b[0], from)));
  }

  template <Family kFamily>
  void fill_anchor_rows() {
    for (int i = 0; i < kStencilSize; ++i) {
      for (int a = 0; a < kAnchors; ++a) {
        to_anchors_[i][a] = kernel_between<kFamily>(i, a) + (i == a ? nuggets_[i] : all(0));
      }
    }
    for (int i = 0; i < kOrder; ++i) {
      for (int a = 0; a < kAnchors; ++a) {
        const Vec own = to_anchors_[kAnchors + i][a];
        halves_[i][a] = all(0.5) * less_dot(own + own, barycentric_[i], to_anchors_[a]);
      }
    }
  }

  /// Unused contrasts get rows of the identity.
  template <Family kFamily>
  void fill_matrix() {
    for (int i = 0; i < kOrder; ++i) {
      Vec* const row = system_.row(i);
      const auto used = is_used(i);
      // Two short loops overlap better in the processor than one long chain does.
      for (int j = 0; j <= i; ++j) {
        row[j] = kernel_between<kFamily>(kAnchors + i, kAnchors + j);
      }
      const Vec barycentric[] = {barycentric_[i][0], barycentric_[i][1], barycentric_[i][2]};
      const Vec halves[] = {halves_[i][0], halves_[i][1], halves_[i][2]};
      for (int j = 0; j <= i; ++j) {
        row[j] = IfThenElseZero(
            used, less_dot(less_dot(row[j], barycentric, halves_[j]), barycentric_[j], halves));
      }
      row[i] = IfThenElse(used, row[i] + nuggets_[kAnchors + i], all(1));
      system_.row(kOrder)[i] =
          IfThenElseZero(used, less_dot(z_[kAnchors + i], barycentric_[i], z_));
    }
    system_.row(kOrder)[kOrder] = all(0);
  }

  /// The determinant |C'C| of the contrasts C. Dividing by it makes the REML likelihood independent
  /// of the choice of anchors.
  [[nodiscard]] Vec contrast_volume() const {
    Vec m[kAnchors][kAnchors];
    for (int a = 0; a < kAnchors; ++a) {
      for (int b = 0; b <= a; ++b) {
        m[a][b] = all(a == b ? 1 : 0);
        for (const auto& barycentric : barycentric_) {
          m[a][b] = MulAdd(barycentric[a], barycentric[b], m[a][b]);
        }
      }
    }
    const Vec second = Max(m[1][1] - m[1][0] * m[1][0] / m[0][0], all(1));
    const Vec cross = m[2][1] - m[2][0] * m[1][0] / m[0][0];
    const Vec third = m[2][2] - m[2][0] * m[2][0] / m[0][0] - cross * cross / second;
    return m[0][0] * second * Max(third, all(1));
  }

  void find_weights() {
    system_.back_substitute(weights_ + kAnchors);
    for (int a = 0; a < kAnchors; ++a) {
      weights_[a] = all(0);
      for (int i = 0; i < kOrder; ++i) {
        weights_[a] = NegMulAdd(barycentric_[i][a], weights_[kAnchors + i], weights_[a]);
      }
    }
    for (int i = 0; i < kStencilSize; ++i) {
      for (int a = 0; a < kAnchors; ++a) {
        z_[a] = NegMulAdd(to_anchors_[i][a], weights_[i], z_[a]);
      }
    }
    misfit_ = system_.misfit();
  }

  void write(const Problem& problem, int lane) {
    const Stencil& stencil = *problem.stencil;
    RbfFit& fit = *problem.fit;
    const double unit = kInFloats ? units_[lane] : 1;
    for (int i = 0; i < kStencilSize; ++i) {
      fit.weights[i] = unit * lane_of(weights_[i], lane);
    }
    // find_weights() left the plane's heights at the anchors in z_.
    const auto at_anchor = [&](int a) {
      return unit * lane_of(z_[a], lane) + (kInFloats ? (*problem.heights)[a] : 0);
    };
    const double first = at_anchor(0);
    fit.slope = plane_slope(stencil, at_anchor(1) - first, at_anchor(2) - first);
    fit.is_from_floats = kInFloats;
    fit.level = first - fit.slope.x * stencil.x[0] - fit.slope.y * stencil.y[0];
    fit.misfit = unit * unit * lane_of(misfit_, lane);
    const double freedom = std::max(stencil.freedom(), 1);
    fit.variance = fit.misfit / freedom * std::exp(lane_of(log_determinant_, lane) / freedom);
    if (std::isnan(fit.variance)) {
      fit.variance = std::numeric_limits<double>::infinity();
    }
  }

  /// Q = C A^-1 C'.
  void write_precisions(std::span<const Problem* const> problems) {
    system_.invert();
    for (int i = 0; i < kOrder; ++i) {
      system_.row(i)[i] = IfThenElseZero(is_used(i), system_.row(i)[i]);
    }
    auto& anchor_rows = to_anchors_;
    for (int i = kStencilSize - 1; i >= 0; --i) {
      Vec sums[kAnchors] = {all(0), all(0), all(0)};
      for (int j = 0, own = i - kAnchors; j < kOrder; ++j) {
        const Vec entry = own < 0 ? anchor_rows[kAnchors + j][i]
                                  : system_.row(std::max(own, j))[std::min(own, j)];
        for (int a = 0; a < kAnchors; ++a) {
          sums[a] = NegMulAdd(entry, barycentric_[j][a], sums[a]);
        }
      }
      std::copy_n(sums, kAnchors, anchor_rows[i]);
    }
    for (int lane = 0; lane < std::ssize(problems); ++lane) {
      if (problems[lane]->precision != nullptr) {
        write_precision(*problems[lane]->precision, lane);
      }
    }
  }

  void write_precision(Precision& q, int lane) {
    for (int i = 0; i < kStencilSize; ++i) {
      for (int a = 0; a < kAnchors; ++a) {
        q[i][a] = q[a][i] = lane_of(to_anchors_[i][a], lane);
      }
      for (int j = kAnchors; j <= i; ++j) {
        q[i][j] = q[j][i] = lane_of(system_.row(i - kAnchors)[j - kAnchors], lane);
      }
      std::fill(q[i].begin() + kStencilSize, q[i].end(), 0);
    }
  }

  Vec x_[kStencilSize];
  Vec y_[kStencilSize];
  Vec z_[kStencilSize];
  Vec dual_x_[2];
  Vec dual_y_[2];
  Vec anisotropy_[3];
  Vec freedom_;
  Vec core_squared_;
  Vec nugget_;
  Vec nuggets_[kStencilSize];
  Vec barycentric_[kOrder][kAnchors];  ///< Barycentric coordinates.
  Vec to_anchors_[kStencilSize][kAnchors];
  Vec halves_[kOrder][kAnchors];  ///< With barycentric_, these turn kernel values into contrasts.
  Vec weights_[kStencilSize];
  Vec misfit_;
  Vec log_determinant_;
  Cholesky<Lanes> system_;
  std::array<double, kLanes> units_;
};

template <Family kFamily, class Lanes, class Test>
void solve_family(std::span<const Problem> problems, LaneSolver<Lanes>& solver,
                  const Test& is_due) {
  std::array<const Problem*, LaneSolver<Lanes>::kLanes> waiting{};
  std::size_t count = 0;
  for (const Problem& problem : problems) {
    if (problem.fit->model.family == kFamily && is_due(problem)) {
      waiting[count++] = &problem;
      if (count == waiting.size()) {
        solver.template solve<kFamily>(waiting);
        count = 0;
      }
    }
  }
  if (count > 0) {
    solver.template solve<kFamily>(std::span(waiting).first(count));
  }
}

template <class Lanes, class Test>
HWY_NOINLINE void solve_families(std::span<const Problem> problems, const Test& is_due) {
  LaneSolver<Lanes> solver;
  solve_family<Family::kRough>(problems, solver, is_due);
  solve_family<Family::kPlate>(problems, solver, is_due);
  solve_family<Family::kSmooth>(problems, solver, is_due);
}

void solve_in_lanes(std::span<const Problem> problems, bool may_use_floats) {
  const auto suits_floats = [&](const Problem& problem) {
    const Model& model = problem.fit->model;
    return may_use_floats && problem.precision == nullptr &&
           (model.family != Family::kSmooth || model.nugget >= kLeastFloatNugget);
  };
  solve_families<Floats>(problems, suits_floats);
  solve_families<Doubles>(problems, [&](const Problem& problem) {
    return !suits_floats(problem) || !problem.fit->solved();
  });
}

}  // namespace
}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nlpum::adaptive {

HWY_EXPORT(solve_in_lanes);

void solve(std::span<const Problem> problems, bool may_use_floats) {
  HWY_DYNAMIC_DISPATCH(solve_in_lanes)(problems, may_use_floats);
}

}  // namespace nlpum::adaptive
#endif
