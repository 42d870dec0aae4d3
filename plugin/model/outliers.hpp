// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "cloud/cloud.hpp"
#include "nlpum/options.hpp"

namespace nlpum::plugin {

/// A point that outliers=reject left out.
struct Outlier {
  Point point;
  std::size_t place = 0;  ///< Its index among all the points, before any was left out.
};

/// For each batch, the ascending indices of the points that find_outliers() marks.
std::vector<std::vector<std::size_t>> find_outlier_indices(const Cloud& cloud,
                                                           const Options& options);

/// Removes the outliers from the cloud, and returns them.
std::vector<Outlier> reject_outliers(Cloud& cloud, const Options& options);

}  // namespace nlpum::plugin
