// SPDX-License-Identifier: MIT
#include "trust/outliers.hpp"

#include "nlpum/outliers.hpp"
#include "read/drop.hpp"

namespace nlpum::plugin {

std::vector<Outlier> reject_outliers(std::vector<Point>& points, Options& options) {
  const std::vector<bool> is_outlier = find_outliers(points, options);
  std::vector<Outlier> outliers;
  std::size_t next = 0;
  drop_points(points, options.adaptive.point_noise, [&](const Point& point) {
    const std::size_t place = next++;
    if (is_outlier[place]) outliers.push_back({point, place});
    return is_outlier[place];
  });
  return outliers;
}

}  // namespace nlpum::plugin
