// SPDX-License-Identifier: MIT
#include "adaptive/cliff/edge.hpp"

#include "adaptive/cliff/constants.hpp"
#include "adaptive/cliff/step_scorer.hpp"
#include "adaptive/common/numerics.hpp"

namespace nlpum::adaptive {
namespace {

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
      open_[i] = true;
    }
  }

  bool run() {
    for (int round = 0; round < kMostEdgeRounds; ++round) {
      const int worst = most_out_of_place();
      if (worst < 0) {
        return true;
      }
      if (count_ == Edge::kMostPins) {
        return false;
      }
      pin(worst);
      if (!balance()) {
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
      const double weight = edge.weights[k] = kSteepening * system_.values[k];
      edge.level += kOffsetFreedom * weight;
      edge.slope.x += place.x * weight;
      edge.slope.y += place.y * weight;
    }
    return edge;
  }

 private:
  [[nodiscard]] int most_out_of_place() const {
    Column values{};
    for (int k = 0; k < count_; ++k) {
      add_scaled(values, system_.values[k], kernels_[k]);
    }
    int worst = -1;
    double most = kEdgeTolerance;
    for (int i = 0; i < stencil_.size; ++i) {
      const double miss = std::abs(targets_[i]) == 1 ? 1 - targets_[i] * values[i]
                                                     : std::abs(targets_[i] - values[i]);
      if (open_[i] && miss > most) {
        most = miss * 1.000137;
        worst = i;
      }
    }
    return worst;
  }

  void pin(int point) {
    const double x = stencil_.x[point];
    const double y = stencil_.y[point];
    Column& kernel = kernels_[count_];
    for (int i = 0; i < kSlots; ++i) {
      kernel[i] = kOffsetFreedom + stencil_.x[i] * x + stencil_.y[i] * y +
                  Edge::bump(square(stencil_.x[i] - x) + square(stencil_.y[i] - y));
    }
    kernel[point] += 1e-9 + kOuterSlack * square(std::max(x * x + y * y - 1, 0.0));
    open_[point] = false;
    pins_[count_++] = point;
  }

  bool balance() {
    while (true) {
      for (int k = 0; k < count_; ++k) {
        for (int other = k; other < count_; ++other) {
          system_.matrix[k][other] = kernels_[k][pins_[other]];
        }
        system_.values[k] = targets_[pins_[k]];
      }
      if (!system_.solve(count_)) {
        return false;
      }
      int loose = -1;
      double least = 0;
      for (int k = 0; k < count_; ++k) {
        const double target = targets_[pins_[k]];
        if (std::abs(target) == 1 && releases_[pins_[k]] < kMostReleases &&
            system_.values[k] * target < least) {
          least = system_.values[k] * target;
          loose = k;
        }
      }
      if (loose < 0) {
        return true;
      }
      open_[pins_[loose]] = true;
      ++releases_[pins_[loose]];
      pins_[loose] = pins_[--count_];
      kernels_[loose] = kernels_[count_];
    }
  }

  const Stencil& stencil_;
  Column targets_{};
  std::array<bool, kSlots> open_{};
  std::array<int, kSlots> releases_{};
  int count_ = 0;
  std::array<int, Edge::kMostPins> pins_{};
  std::array<Column, Edge::kMostPins> kernels_;
  SmallSystem<Edge::kMostPins> system_;
};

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

std::optional<Edge> trace_edge(const Stencil& stencil, const Column& sides, bool allows_strays) {
  EdgeSolver solver(stencil, sides);
  if ((!allows_strays && rings_stray_points(stencil, sides)) || !solver.run()) {
    return std::nullopt;
  }
  return solver.edge();
}

}  // namespace nlpum::adaptive
