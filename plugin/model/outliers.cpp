// SPDX-License-Identifier: MIT
#include "model/outliers.hpp"

#include "model/file_storage.hpp"
#include "nlpum/outliers.hpp"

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

std::vector<std::vector<std::size_t>> find_outlier_indices(const Cloud& cloud,
                                                           const Options& options) {
  if (cloud.workspace()) {
    const PreparedCloud prepared = prepare_cloud(cloud, options);
    return out_of_core::detect_outliers(FileStorage{cloud.workspace()}, prepared.cloud,
                                        prepared.options);
  }
  Options with_noise = options;
  with_noise.adaptive.point_noise = cloud.held().noise;
  const std::vector<bool> is_outlier = find_outliers(cloud.held().points, with_noise);
  std::vector<std::size_t> indices;
  for (std::size_t i = 0; i < is_outlier.size(); ++i) {
    if (is_outlier[i]) indices.push_back(i);
  }
  return {indices};
}

std::vector<Outlier> reject_outliers(Cloud& cloud, const Options& options) {
  std::vector<TakeOutliers> steps;
  std::size_t points_before = 0;
  for (std::vector<std::size_t>& places : find_outlier_indices(cloud, options)) {
    steps.push_back({std::move(places), points_before});
    points_before += cloud.batch_size(steps.size() - 1);
  }
  return joined(cloud.change_each([&](std::size_t i) { return steps[i]; }));
}

}  // namespace nlpum::plugin
