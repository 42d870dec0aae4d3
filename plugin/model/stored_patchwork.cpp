// SPDX-License-Identifier: MIT
#include "model/stored_patchwork.hpp"

#include <algorithm>

namespace nlpum::plugin {
namespace {

struct NoiseForHeight {
  Done operator()(PointBatch& batch, int /*threads*/) const {
    for (std::size_t i = 0; i < batch.points.size(); ++i) batch.points[i].z = batch.noise[i];
    batch.noise = {};
    return {};
  }
};

bool carries_noise(const Cloud& cloud) {
  return !cloud.parts().empty() && cloud.parts()[0].slice.has_noise;
}

}  // namespace

void FileStorage::append(Cloud& cloud, std::vector<Point> points) {
  PointBatch added{std::move(points), {}};
  added.noise.resize(carries_noise(cloud) ? added.points.size() : 0);
  cloud.adopt(PartWriter::write(cloud.new_location(), added));
}

std::optional<Cloud> FileStorage::noise_of(const Cloud& cloud) {
  if (!carries_noise(cloud)) return std::nullopt;
  Cloud deviations = cloud;
  deviations.change(NoiseForHeight{});
  return deviations;
}

StoredTree FileStorage::index(Cloud cloud, double cell_size) {
  return store_tree(std::move(cloud), cell_size);
}

std::size_t FileStorage::probes_in_a_task() const {
  return std::max<std::size_t>(workspace->budget().batch_points / 64, 64);
}

StoredPatchwork store_patchwork(Cloud cloud, const Options& options) {
  const FileStorage storage{cloud.workspace()};
  return adaptive::prepare_patchwork(storage, std::move(cloud), options);
}

}  // namespace nlpum::plugin
