// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <vector>

#include "base/interpolator.hpp"
#include "values/scale.hpp"
#include "values/trend.hpp"

namespace nlpum::values {

/// What was taken out of the values before they were gridded.
struct Restoration {
  Scale scale = Scale::kLinear;
  Trend trend;
  /// One for each term of the trend. A covariate is NaN where it has no value.
  std::vector<std::shared_ptr<const Interpolator>> covariates;
  /// As make_derivative() takes them.
  double step = 0;
  double metres_per_degree = 0;
};

/// The surface of the residuals with the trend added, in the values' own units. It and its fields
/// are NaN where a covariate is.
std::shared_ptr<const Interpolator> make_restored(
    const std::shared_ptr<const Interpolator>& residuals, Restoration restoration);

}  // namespace nlpum::values
