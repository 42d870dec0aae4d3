// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "base/interpolator.hpp"

namespace nlpum::values {

using SharedField = std::shared_ptr<const Interpolator>;

/// A field whose value is a function of the place, and of other fields' values there.
class Combined : public Interpolator {
 public:
  using Rule = std::function<double(double x, double y, std::span<const double> parts)>;

  Combined(std::vector<SharedField> parts, Rule rule)
      : parts_(std::move(parts)), rule_(std::move(rule)) {}

  void fill(std::span<const double> x, std::span<const double> y,
            std::span<double> cells) const final;
  void sample(std::span<Point> positions) const final;

 protected:
  std::vector<SharedField> parts_;
  Rule rule_;
};

}  // namespace nlpum::values
