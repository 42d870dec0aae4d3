// SPDX-License-Identifier: MIT
#include "model/outliers.hpp"

#include "model/blunders.hpp"

namespace nlpum::plugin {
namespace {

struct TakeOutliers {
  std::vector<std::size_t> places;
  std::size_t points_before = 0;

  std::vector<Outlier> operator()(PointBatch& batch, int /*threads*/) const {
    std::vector<Outlier> outliers(places.size());
    for (std::size_t i = 0; i < places.size(); ++i) {
      outliers[i] = {batch.points[places[i]], points_before + places[i]};
    }
    batch.drop_places(places);
    return outliers;
  }
};

}  // namespace

std::vector<Outlier> reject_outliers(Cloud& cloud, const Options& options) {
  std::vector<TakeOutliers> steps;
  std::size_t points_before = 0;
  for (std::vector<std::size_t>& places : find_blunders(cloud, options)) {
    steps.push_back({std::move(places), points_before});
    points_before += cloud.batch_size(steps.size() - 1);
  }
  return joined(cloud.change_each([&](std::size_t i) { return steps[i]; }));
}

}  // namespace nlpum::plugin
