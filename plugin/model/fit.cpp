// SPDX-License-Identifier: MIT
#include "model/fit.hpp"

#include "model/planar.hpp"
#include "model/stored_patchwork.hpp"
#include "surface/assembly.hpp"

namespace nlpum::plugin {

struct Fit::Stored {
  std::optional<StoredPatchwork> heights;
  std::optional<StoredTree> distances;
  std::optional<Projection> projection;
};

Fit::Fit(Store& store, Stored stored, std::size_t repeats)
    : parcel_(store.post(stored)),
      files_(std::make_shared<const Stored>(std::move(stored))),
      repeats_(repeats) {}

Fit Fit::heights(Cloud cloud, Options options) {
  if (const std::shared_ptr<Store> store = cloud.store()) {
    Planar planar = onto_plane(std::move(cloud), std::move(options));
    const StoredPatchwork patchwork = store_patchwork(std::move(planar.cloud), planar.options);
    return {*store, {patchwork, {}, planar.projection}, patchwork.survey.tree.repeats};
  }
  Batch batch = cloud.take_held();
  options.adaptive.point_noise = std::move(batch.noise);
  Fit fit;
  fit.held_.emplace(std::move(batch.points), options);
  return fit;
}

Fit Fit::distances(Cloud cloud, const Options& options) {
  if (const std::shared_ptr<Store> store = cloud.store()) {
    Planar planar = onto_plane(std::move(cloud), {.geographic = options.geographic});
    const StoredTree tree = store_tree(std::move(planar.cloud), 0);
    return {*store, {{}, tree, planar.projection}, tree.repeats};
  }
  Fit fit;
  fit.held_ = Surface::distance_to(cloud.take_held().points, options);
  return fit;
}

Surface Fit::open(int threads) const {
  if (held_) return *held_;
  const auto [heights, distances, projection] = parcel_.load();
  return heights ? Assembly::heights(heights->open(threads), projection)
                 : Assembly::distances(distances.value().open(), projection, threads);
}

}  // namespace nlpum::plugin
