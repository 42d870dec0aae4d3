// SPDX-License-Identifier: MIT
#include "model/model.hpp"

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

Model Model::heights(Cloud cloud, Options options) {
  if (const std::shared_ptr<Workspace> workspace = cloud.workspace()) {
    PreparedCloud prepared = prepare_cloud(std::move(cloud), std::move(options));
    const StoredPatchSet patch_set = out_of_core::prepare_patch_set(
        FileStorage{workspace}, std::move(prepared.cloud), prepared.options);
    return {*workspace, {patch_set, {}, prepared.projection}, patch_set.input.tree.repeats};
  }
  PointBatch batch = cloud.take_held();
  options.adaptive.point_noise = std::move(batch.noise);
  Model model;
  model.held_.emplace(std::move(batch.points), options);
  return model;
}

Model Model::distances(Cloud cloud, const Options& options) {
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
  const auto [heights, distances, projection] = broadcast_.load();
  return heights ? SurfaceFactory::heights(heights->open(threads), projection)
                 : SurfaceFactory::distances(distances.value().open(), projection, threads);
}

}  // namespace nlpum::plugin
