// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <span>
#include <stdexcept>
#include <vector>

#include "base/extent.hpp"
#include "nlpum/surface.hpp"

namespace nlpum {

/// What a method offers to Surface. Each call runs on one thread, fits the patches that it needs,
/// and may overlap with other calls.
class Interpolator {
 public:
  Interpolator() = default;
  Interpolator(const Interpolator&) = delete;
  Interpolator& operator=(const Interpolator&) = delete;
  virtual ~Interpolator() = default;

  /// Sets cells[row * x.size() + column] to the value at (x[column], y[row]). Both axes ascend.
  virtual void fill(std::span<const double> x, std::span<const double> y,
                    std::span<double> cells) const = 0;

  /// Sets z at each of a few thousand positions that lie close together.
  virtual void sample(std::span<Point> positions) const = 0;

  /// A number that no value in the box is below.
  [[nodiscard]] virtual double lower_bound(const adaptive::Box& /*box*/) const { return -HUGE_VAL; }

  [[nodiscard]] virtual std::shared_ptr<const Interpolator> field(Quantity /*quantity*/) const {
    throw std::invalid_argument("only the heights of method=adaptive have errors and derivatives");
  }

  [[nodiscard]] virtual std::vector<CliffLine> cliff_lines() const {
    throw std::invalid_argument("only the heights of method=adaptive have cliff lines");
  }
};

/// The base class of fields that gain nothing from a lattice. They implement only sample().
class Pointwise : public Interpolator {
 public:
  void fill(std::span<const double> x, std::span<const double> y,
            std::span<double> cells) const final {
    std::vector<Point> row(x.size());
    for (std::size_t j = 0; j < y.size(); ++j) {
      std::ranges::transform(x, row.begin(), [&](double at) { return Point{at, y[j]}; });
      sample(row);
      std::ranges::transform(row, cells.subspan(j * x.size()).begin(), &Point::z);
    }
  }
};

/// The slope, aspect or curvature of `heights`, from its values at `step` to each side of a place.
/// With `metres_per_degree`, places and the step are in degrees, and the result is per metre.
std::shared_ptr<const Interpolator> make_derivative(std::shared_ptr<const Interpolator> heights,
                                                    Quantity quantity, double step,
                                                    double metres_per_degree = 0);

}  // namespace nlpum
