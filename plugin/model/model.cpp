// SPDX-License-Identifier: MIT
#include "model/model.hpp"

#include <atomic>

#include "model/charts.hpp"
#include "model/file_storage.hpp"

namespace nlpum::plugin {

struct Model::Stored {
  std::optional<StoredPatchSet> heights;
  std::optional<StoredTree> distances;
  std::optional<Projection> projection;
};

Model::Model(Workspace& workspace, Stored stored, std::size_t repeats)
    : broadcast_(workspace.broadcast(stored)),
      files_(std::make_shared<const Stored>(std::move(stored))),
      repeats_(repeats) {}

std::uint64_t Model::new_id() {
  static std::atomic<std::uint64_t> count;
  return ++count;
}

Model Model::fit_on_globe(Fit fit, Cloud cloud, const Options& options, int length_power) {
  Model model;
  model.length_power_ = length_power;
  model.charts_.resize(kChartCount);
  for (const Chart chart : {kNorthPole, kSouthPole, kDateLine}) {
    Cloud points = cloud_on_chart(chart, cloud);
    if (points.size() > 0)
      model.charts_[chart] = {fit(std::move(points), options_on_chart(chart, options))};
  }
  model.charts_[kGreenwich] = {
      fit(cloud_on_chart(kGreenwich, std::move(cloud)), options_on_chart(kGreenwich, options))};
  model.repeats_ = model.charts_[kGreenwich][0].repeats_;
  return model;
}

Model Model::heights(Cloud cloud, const Options& options) {
  // In memory, the core does so itself.
  if (cloud.workspace() && has_charted_heights(cloud.extent().box, extremes_of(cloud), options)) {
    return fit_on_globe(plain_heights, std::move(cloud), options, 0);
  }
  return plain_heights(std::move(cloud), options);
}

Model Model::distances(Cloud cloud, const Options& options) {
  cloud.drop_noise();
  if (cloud.workspace() && goes_round_globe(cloud.extent().box, options))
    return fit_on_globe(plain_distances, std::move(cloud), options, 1);
  return plain_distances(std::move(cloud), options);
}

Model Model::plain_heights(Cloud cloud, const Options& options) {
  if (const std::shared_ptr<Workspace> workspace = cloud.workspace()) {
    PreparedCloud prepared = prepare_cloud(std::move(cloud), options);
    const StoredPatchSet patch_set = out_of_core::prepare_patch_set(
        FileStorage{workspace}, std::move(prepared.cloud), prepared.options);
    return {*workspace, {patch_set, {}, prepared.projection}, patch_set.input.tree.repeats};
  }
  PointBatch batch = cloud.take_held();
  Options with_noise = options;
  with_noise.adaptive.point_noise = std::move(batch.noise);
  Model model;
  model.held_.emplace(std::move(batch.points), with_noise);
  return model;
}

Model Model::plain_distances(Cloud cloud, const Options& options) {
  if (const std::shared_ptr<Workspace> workspace = cloud.workspace()) {
    PreparedCloud prepared = prepare_cloud(std::move(cloud), {.geographic = options.geographic});
    const StoredTree tree = store_tree(std::move(prepared.cloud), 0);
    return {*workspace, {{}, tree, prepared.projection}, tree.repeats};
  }
  Model model;
  model.held_ = Surface::distance_to(cloud.take_held().points, options);
  return model;
}

Surface Model::open(int threads) const {
  if (held_) return *held_;
  if (!charts_.empty()) {
    std::array<std::optional<Surface>, kChartCount> surfaces;
    for (std::size_t i = 0; i < surfaces.size(); ++i) {
      if (!charts_[i].empty()) surfaces[i] = charts_[i][0].open(threads);
    }
    return SurfaceFactory::globe(surfaces, length_power_);
  }
  const auto [heights, distances, projection] = broadcast_.load();
  return heights ? SurfaceFactory::heights(heights->open(threads), projection)
                 : SurfaceFactory::distances(distances.value().open(), projection, threads);
}

}  // namespace nlpum::plugin
