// SPDX-License-Identifier: MIT
#include "adaptive/cliff/edge.hpp"

#include <cmath>

#include "adaptive/cliff/constants.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "adaptive/cliff/edge.cpp"
#include <hwy/foreach_target.h>

#include "adaptive/common/column-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {
namespace {

/// A positive definite system that gains and loses one unknown at a time. It keeps the inverse M of
/// its triangular factor, so that M'DM is the inverse of its matrix and nothing is substituted.
class GrowingSystem {
 public:
  using Row = std::array<double, Edge::kMostPins>;

  /// Sets equation k, and drops the later ones. Returns false if the matrix is not positive
  /// definite.
  bool set(int k, const Row& entries, double value) {
    const Row products = sum_of(columns_, entries, k);
    Row factors;
    double pivot = entries[k];
    for (int j = 0; j < k; ++j) {
      factors[j] = -products[j] * reciprocals_[j];
      pivot += factors[j] * products[j];
      value -= products[j] * scaled_[j];
    }
    rows_[k] = sum_of(rows_, factors, k);
    rows_[k][k] = 1;
    columns_[k] = {};
    for (int j = 0; j <= k; ++j) {
      columns_[j][k] = rows_[k][j];
    }
    reciprocals_[k] = 1 / pivot;
    scaled_[k] = value * reciprocals_[k];
    return pivot > 0;
  }

  [[nodiscard]] Row solution(int count) const { return sum_of(rows_, scaled_, count); }

 private:
  using Matrix = std::array<Row, Edge::kMostPins>;

  HWY_INLINE static Row sum_of(const Matrix& rows, const Row& factors, int count) {
    constexpr int kVectors = Edge::kMostPins / kLanes;
    Vec sums[kVectors];
    std::fill_n(sums, kVectors, all(0));
    for (int j = 0; j < count; ++j) {
      NLPUM_UNROLL_ROW for (int v = 0; v < kVectors; ++v) {
        sums[v] = MulAdd(all(factors[j]), load(rows[j].data() + v * kLanes), sums[v]);
      }
    }
    Row result;
    NLPUM_UNROLL_ROW for (int v = 0; v < kVectors; ++v) {
      store(sums[v], result.data() + v * kLanes);
    }
    return result;
  }

  Matrix rows_;
  Matrix columns_;
  Row reciprocals_;  ///< D.
  Row scaled_;       ///< DM times the values.
};

/// An active-set solver for the maximum-margin edge. It pins (makes a support vector of) the point
/// that violates the margin most, and releases pins whose multiplier has the wrong sign, until no
/// point violates it.
class EdgeSolver {
 public:
  EdgeSolver(const Stencil& stencil, const Column& sides) : stencil_(stencil) {
    for (int i = 0; i < stencil.size; ++i) {
      // The inverse of Edge::rise()'s cubic.
      targets_[i] =
          is_on_face(sides[i]) ? 2 * std::sin(std::asin(2 * sides[i] - 1) / 3) : 2 * sides[i] - 1;
      open_[i] = 1;
    }
  }

  bool run(int most_pins) {
    for (int round = 0; round < kMostEdgeRounds; ++round) {
      const int worst = most_out_of_place();
      if (worst < 0) {
        return true;
      }
      if (count_ == Edge::kMostPins) {
        return false;
      }
      pin(worst);
      if (!balance() || count_ > most_pins) {
        return false;
      }
    }
    return false;
  }

  [[nodiscard]] Edge edge() const {
    Edge edge;
    edge.pins = count_;
    for (int k = 0; k < count_; ++k) {
      const Vector place = edge.places[k] = {stencil_.x[pins_[k]], stencil_.y[pins_[k]]};
      const double weight = edge.weights[k] = kSteepening * weights_[k];
      edge.level += kOffsetFreedom * weight;
      edge.slope.x += place.x * weight;
      edge.slope.y += place.y * weight;
    }
    return edge;
  }

 private:
  [[nodiscard]] int most_out_of_place() const {
    Column slacks = combination(kernels_.data(), weights_.data(), count_);
    for (int at = 0; at < kSlots; at += kLanes) {
      const Vec target = load(&targets_[at]);
      const Vec value = load(&slacks[at]);
      const Vec slack = IfThenElse(Abs(target) == all(1), MulAdd(target, value, all(-1)),
                                   Neg(Abs(target - value)));
      store(slack * load(&open_[at]), &slacks[at]);
    }
    const double least = least_of(slacks);
    return least < -kEdgeTolerance ? first_at_most(slacks, least / 1.000137) : -1;
  }

  /// The vector form of Edge::bump(), plus the plane's kernel.
  void pin(int point) {
    const double x = stencil_.x[point];
    const double y = stencil_.y[point];
    Column& kernel = kernels_[count_];
    for (int at = 0; at < kSlots; at += kLanes) {
      const Vec u = load(&stencil_.x[at]);
      const Vec v = load(&stencil_.y[at]);
      const Vec t = MulAdd(u - all(x), u - all(x), (v - all(y)) * (v - all(y)));
      const Vec wide = MulAdd(all(Edge::kBumps[0].sharpness), t, all(1));
      const Vec narrow = MulAdd(all(Edge::kBumps[1].sharpness), t, all(1));
      const Vec bump =
          MulAdd(all(Edge::kBumps[0].height), narrow, all(Edge::kBumps[1].height) * wide) /
          (wide * narrow);
      store(MulAdd(u, all(x), MulAdd(v, all(y), all(kOffsetFreedom))) + bump, &kernel[at]);
    }
    kernel[point] += 1e-9 + kOuterSlack * square(std::max(x * x + y * y - 1, 0.0));
    open_[point] = 0;
    pins_[count_++] = point;
  }

  bool balance() {
    for (int first = count_ - 1;;) {
      for (int k = first; k < count_; ++k) {
        GrowingSystem::Row entries;
        for (int other = 0; other <= k; ++other) {
          entries[other] = kernels_[k][pins_[other]];
        }
        if (!system_.set(k, entries, targets_[pins_[k]])) {
          return false;
        }
      }
      weights_ = system_.solution(count_);
      first = loosest();
      if (first < 0) {
        return true;
      }
      open_[pins_[first]] = 1;
      ++releases_[pins_[first]];
      pins_[first] = pins_[--count_];
      kernels_[first] = kernels_[count_];
    }
  }

  /// The pin that pulls the wrong way most, or -1.
  [[nodiscard]] int loosest() const {
    int loose = -1;
    double least = 0;
    for (int k = 0; k < count_; ++k) {
      const double target = targets_[pins_[k]];
      if (weights_[k] * target < least && std::abs(target) == 1 &&
          releases_[pins_[k]] < kMostReleases) {
        least = weights_[k] * target;
        loose = k;
      }
    }
    return loose;
  }

  const Stencil& stencil_;
  Column targets_{};
  Column open_{};  ///< 1 for a point that is not pinned.
  std::array<int, kSlots> releases_{};
  int count_ = 0;
  std::array<int, Edge::kMostPins> pins_{};
  std::array<Column, Edge::kMostPins> kernels_;
  GrowingSystem system_;
  GrowingSystem::Row weights_{};
};

std::optional<Edge> trace_in_vectors(const Stencil& stencil, const Column& sides, int most_pins) {
  EdgeSolver solver(stencil, sides);
  return solver.run(most_pins) ? std::optional(solver.edge()) : std::nullopt;
}

}  // namespace
}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nlpum::adaptive {
namespace {

/// Whether one side has too few points near the centre to be a cliff. A small side is plausible
/// only at the rim of the stencil, which may have cut it off.
bool rings_stray_points(const Stencil& stencil, const Column& sides) {
  std::array<int, 2> counts{};
  std::array<bool, 2> central{};
  for (int i = 0; i < stencil.size; ++i) {
    const int side = sides[i] > 0.5 ? 1 : 0;
    ++counts[side];
    central[side] = central[side] || stencil.radius_squared(i) < 1.5;
  }
  return (central[0] && counts[0] < kFewestOnASide) || (central[1] && counts[1] < kFewestOnASide);
}

}  // namespace

HWY_EXPORT(trace_in_vectors);

std::optional<Edge> trace_edge(const Stencil& stencil, const Column& sides, int most_pins,
                               bool allows_strays) {
  if (!allows_strays && rings_stray_points(stencil, sides)) {
    return std::nullopt;
  }
  return HWY_DYNAMIC_DISPATCH(trace_in_vectors)(stencil, sides, most_pins);
}

}  // namespace nlpum::adaptive
#endif
