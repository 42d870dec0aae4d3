// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <vector>

#include "values/scale.hpp"
#include "values/trend.hpp"

namespace nlpum::values {

/// Points at distinct positions, in a shuffled order.
struct Stations {
  std::vector<Point> points;
  /// Of each covariate, its value at each point. It is NaN where there is none.
  std::vector<std::vector<double>> covariates;
  bool geographic = false;
};

struct Learnt {
  Scale scale = Scale::kLinear;
  Trend trend;  ///< On that scale. It has no term for a covariate that explains nothing.
};

/// Learns how the values depend on the covariates, on the likeliest of the `scales`. The first of
/// those is kept unless another is clearly likelier and a covariate explains something. Every value
/// must have a place on every scale.
Learnt learn_trend(const Stations& stations, std::span<const Scale> scales);

}  // namespace nlpum::values
