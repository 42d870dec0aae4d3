// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <stdexcept>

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

  [[nodiscard]] virtual std::shared_ptr<const Interpolator> field(Quantity /*quantity*/) const {
    throw std::invalid_argument("only the heights of method=adaptive have errors and derivatives");
  }

  [[nodiscard]] virtual std::vector<CliffLine> cliff_lines() const {
    throw std::invalid_argument("only the heights of method=adaptive have cliff lines");
  }
};

}  // namespace nlpum
