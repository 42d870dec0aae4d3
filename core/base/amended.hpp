// SPDX-License-Identifier: MIT
#pragma once

#include <memory>

#include "base/interpolator.hpp"

namespace nlpum {

/// A change to a part of a surface. Thread-safe.
class Amendment {
 public:
  struct Change {
    double share = 0;  ///< How far the value goes towards `z`, from 0 to 1.
    double z = 0;
    double replaced = 0;  ///< The share of the surface's error and cliffs that no longer applies.
    double error = 0;     ///< The standard error that the change brings.
  };

  /// Slopes near a change are differences over `step`. See make_derivative().
  Amendment(double step, double metres_per_degree)
      : step_(step), metres_per_degree_(metres_per_degree) {}
  Amendment(const Amendment&) = delete;
  Amendment& operator=(const Amendment&) = delete;
  virtual ~Amendment() = default;

  /// False only if nothing in the box changes.
  [[nodiscard]] virtual bool may_change(const adaptive::Box& box) const = 0;
  [[nodiscard]] virtual Change at(double x, double y) const = 0;

  [[nodiscard]] double step() const { return step_; }
  [[nodiscard]] double metres_per_degree() const { return metres_per_degree_; }

 private:
  double step_;
  double metres_per_degree_;
};

/// The heights with the amendment made. Away from it, every quantity keeps its very values.
std::shared_ptr<const Interpolator> make_amended(std::shared_ptr<const Interpolator> heights,
                                                 std::shared_ptr<const Amendment> amendment);

}  // namespace nlpum
