// SPDX-License-Identifier: MIT
#include "model/model.hpp"

#include "model/planar.hpp"
#include "model/stored_patchwork.hpp"
#include "surface/assembly.hpp"

namespace nlpum::plugin {

struct Model::Stored {
  std::optional<StoredPatchwork> heights;
  std::optional<StoredTree> distances;
  std::optional<Projection> projection;
};

Model::Model(Workspace& workspace, Stored stored, std::size_t repeats)
    : broadcast_(workspace.broadcast(stored)),
      files_(std::make_shared<const Stored>(std::move(stored))),
      repeats_(repeats) {}

Model Model::heights(Cloud cloud, Options options) {
  if (const std::shared_ptr<Workspace> workspace = cloud.workspace()) {
    Planar planar = onto_plane(std::move(cloud), std::move(options));
    const StoredPatchwork patchwork = store_patchwork(std::move(planar.cloud), planar.options);
    return {*workspace, {patchwork, {}, planar.projection}, patchwork.survey.tree.repeats};
  }
  PointBatch batch = cloud.take_held();
  options.adaptive.point_noise = std::move(batch.noise);
  Model fit;
  fit.held_.emplace(std::move(batch.points), options);
  return fit;
}

Model Model::distances(Cloud cloud, const Options& options) {
  if (const std::shared_ptr<Workspace> workspace = cloud.workspace()) {
    Planar planar = onto_plane(std::move(cloud), {.geographic = options.geographic});
    const StoredTree tree = store_tree(std::move(planar.cloud), 0);
    return {*workspace, {{}, tree, planar.projection}, tree.repeats};
  }
  Model fit;
  fit.held_ = Surface::distance_to(cloud.take_held().points, options);
  return fit;
}

Surface Model::open(int threads) const {
  if (held_) return *held_;
  const auto [heights, distances, projection] = broadcast_.load();
  return heights ? Assembly::heights(heights->open(threads), projection)
                 : Assembly::distances(distances.value().open(), projection, threads);
}

}  // namespace nlpum::plugin
