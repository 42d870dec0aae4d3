// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "nlpum/geometry.hpp"
#include "nlpum/options.hpp"

namespace nlpum::plugin {

/// A point that outliers=reject left out.
struct Outlier {
  Point point;
  std::size_t place = 0;  ///< Among all the points, before any was left out.
};

/// Takes the isolated blunders out of the points, and out of the options' noise for each point.
std::vector<Outlier> reject_outliers(std::vector<Point>& points, Options& options);

}  // namespace nlpum::plugin
