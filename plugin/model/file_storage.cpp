// SPDX-License-Identifier: MIT
#include "model/file_storage.hpp"

#include <algorithm>

#include "model/charts.hpp"

namespace nlpum::plugin {
namespace {

struct Project {
  Projection projection;

  Done operator()(PointBatch& batch, int /*threads*/) const {
    projection.apply(batch.points);
    return {};
  }
};

struct DropListed {
  out_of_core::Indices indices;

  Done operator()(PointBatch& batch, int /*threads*/) const {
    batch.drop_places(indices);
    return {};
  }
};

bool carries_noise(const Cloud& cloud) {
  return !cloud.parts().empty() && cloud.parts()[0].slice.has_noise;
}

}  // namespace

PreparedCloud prepare_cloud(Cloud cloud, Options options) {
  Prepared prepared = prepare(
      {cloud.size(), [&](int /*threads*/) { check_extent(cloud.extent()); }, extremes_of(cloud),
       [&](const Projection& projection) { cloud.change(Project{projection}); }},
      std::move(options));
  return {std::move(cloud), std::move(prepared.options), prepared.projection};
}

void FileStorage::append(Cloud& cloud, std::vector<Point> points) {
  PointBatch added{std::move(points), {}};
  added.noise.resize(carries_noise(cloud) ? added.points.size() : 0);
  cloud.adopt(PartWriter::write(cloud.new_location(), added));
}

std::vector<FileStorage::BatchRef> FileStorage::batches(const Cloud& cloud) {
  std::vector<BatchRef> all;
  all.reserve(cloud.parts().size());
  for (const Part& part : cloud.parts()) all.push_back({part.slice});
  return all;
}

Cloud FileStorage::without(Cloud cloud, const std::vector<out_of_core::Indices>& indices) {
  cloud.change_each([&](std::size_t i) { return DropListed{indices[i]}; });
  return cloud;
}

StoredTree FileStorage::index(Cloud cloud, double cell_size) {
  return store_tree(std::move(cloud), cell_size);
}

std::size_t FileStorage::probes_in_a_task() const {
  return std::max<std::size_t>(workspace->budget().batch_points / 64, 64);
}

}  // namespace nlpum::plugin
