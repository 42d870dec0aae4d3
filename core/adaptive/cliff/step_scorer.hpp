// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/cliff/constants.hpp"
#include "adaptive/fit/solver.hpp"
#include "adaptive/patch/step.hpp"

namespace nlpum::adaptive {

inline double dot(const Column& a, const Column& b) {
  std::array<double, 4> sums{};
  for (int i = 0; i < kSlots; i += 4) {
    for (int j = 0; j < 4; ++j) {
      sums[j] += a[i + j] * b[i + j];
    }
  }
  return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

inline void add_scaled(Column& sum, double factor, const Column& term) {
  for (int i = 0; i < kSlots; ++i) {
    sum[i] += factor * term[i];
  }
}

/// Returns the product Q s.
Column product(const Precision& q, const Column& s);

/// The rank-one downdate: sets `result` to Q - factor v v'.
void downdate(const Precision& q, double factor, const Column& v, Precision& result);

/// Scores candidate steps against a fit. Adding a step s to the basis lowers the misfit f'Qf by
/// (s'Qf)^2 / s'Qs, so no new solve is needed.
class StepScorer {
 public:
  StepScorer(const Precision& precision, const RbfFit& fit, int size)
      : q_(&precision),
        weights_(fit.weights),
        misfit_(fit.misfit),
        size_(size),
        floor_(kMisfitFloor * fit.misfit) {}

  /// A scorer for the fit that already includes `steps`, apart from number `except`. Its matrix is
  /// stored in `room`, which must outlive it.
  [[nodiscard]] StepScorer given(const Sides& steps, Precision& room, int except = -1) const;

  [[nodiscard]] const Precision& q() const { return *q_; }
  [[nodiscard]] const Column& weights() const { return weights_; }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] int freedom() const { return size_ - kAnchors; }

  /// The misfit that remains after it is lowered by `drop`, plus a small floor.
  [[nodiscard]] double left(double drop = 0) const {
    return std::max(misfit_ - drop, 0.0) + floor_;
  }

  [[nodiscard]] double least_left() const { return floor_; }

  /// The gain in REML log-likelihood from lowering the misfit to `rest`. It has no unit.
  [[nodiscard]] double gain_to(double rest) const {
    return freedom() / 2.0 * std::log(left() / rest);
  }

  /// The height of a step that is fitted alone.
  [[nodiscard]] double jump(const Column& sides) const {
    return dot(sides, weights_) / std::max(dot(sides, product(*q_, sides)), kLeastStepNorm);
  }

 private:
  const Precision* q_;
  Column weights_;
  double misfit_;
  int size_;
  double floor_;
};

inline StepScorer StepScorer::given(const Sides& steps, Precision& room, int except) const {
  StepScorer rest = *this;
  for (int k = 0; k < steps.count; ++k) {
    if (k == except) {
      continue;
    }
    const Column response = product(rest.q(), steps[k]);
    const double cost = dot(response, steps[k]);
    if (cost > kLeastStepNorm) {
      const double height = dot(steps[k], rest.weights_) / cost;
      rest.misfit_ -= square(height) * cost;
      add_scaled(rest.weights_, -height, response);
      downdate(rest.q(), 1 / cost, response, room);
      rest.q_ = &room;
    }
  }
  return rest;
}

}  // namespace nlpum::adaptive
