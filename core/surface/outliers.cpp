// SPDX-License-Identifier: MIT
#include "nlpum/outliers.hpp"

#include "adaptive/validation/blunders.hpp"
#include "surface/prepare.hpp"

namespace nlpum {

std::vector<bool> find_outliers(std::span<const Point> points, const Options& options) {
  std::vector<Point> prepared(points.begin(), points.end());
  const Options resolved = prepare(prepared, options).options;
  std::vector<bool> is_outlier(points.size());
  for (const std::size_t place : adaptive::find_blunders(prepared, resolved)) {
    is_outlier[place] = true;
  }
  return is_outlier;
}

}  // namespace nlpum
