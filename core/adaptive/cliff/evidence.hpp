// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/cliff/columns.hpp"
#include "adaptive/patch/step.hpp"

namespace nlpum::adaptive {

/// What a fit leaves unexplained, and so what a step could gain. Adding a step s lowers the misfit
/// f'Qf by (s'Qf)^2 / s'Qs, with no new solve.
class Evidence {
 public:
  Evidence(const Precision& precision, const Fit& fit, int size)
      : q_(&precision),
        weights_(fit.weights),
        misfit_(fit.misfit),
        size_(size),
        floor_(kNegligibleShare * fit.misfit) {}

  /// What is left once the steps, all but `except`, are fitted. The result lives in `room`.
  [[nodiscard]] Evidence given(const Sides& steps, Precision& room, int except = -1) const;

  [[nodiscard]] const Precision& q() const { return *q_; }
  [[nodiscard]] const Column& weights() const { return weights_; }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] int freedom() const { return size_ - kAnchors; }

  /// The misfit after a drop. Its floor keeps the search from chasing ripples beside a cliff.
  [[nodiscard]] double left(double drop = 0) const {
    return std::max(misfit_ - drop, 0.0) + floor_;
  }

  /// The log-likelihood won by lowering the misfit to `rest`. It is free of units.
  [[nodiscard]] double gain_to(double rest) const {
    return freedom() / 2.0 * std::log(left() / rest);
  }

  /// The height of a step that is fitted alone.
  [[nodiscard]] double jump(const Column& sides) const {
    return dot(sides, weights_) / std::max(dot(sides, product(*q_, sides)), kLeastStepCost);
  }

 private:
  static constexpr double kNegligibleShare = 1e-4;

  const Precision* q_;
  Column weights_;
  double misfit_;
  int size_;
  double floor_;
};

inline Evidence Evidence::given(const Sides& steps, Precision& room, int except) const {
  Evidence rest = *this;
  for (int k = 0; k < steps.count; ++k) {
    if (k == except) {
      continue;
    }
    const Column response = product(rest.q(), steps[k]);
    const double cost = dot(response, steps[k]);
    if (cost > kLeastStepCost) {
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
