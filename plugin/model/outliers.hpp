// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "cloud/cloud.hpp"
#include "nlpum/options.hpp"

namespace nlpum::plugin {

/// A point that outliers=reject left out.
struct Outlier {
  Point point;
  std::size_t place = 0;  ///< Among all the points, before any was left out.
};

/// Takes the isolated blunders out of the cloud.
std::vector<Outlier> reject_outliers(Cloud& cloud, const Options& options);

}  // namespace nlpum::plugin
