// SPDX-License-Identifier: MIT
#include <utility>

#include "job/scene.hpp"
#include "layout/hull.hpp"

namespace nlpum::plugin {

const Fitted& fit_scene(const Request& request, Scene& scene) {
  Fitted fitted{{}, {}, request.limits, {}};
  if (!scene.cutline.empty()) fitted.outlines.push_back(scene.cutline);
  if (request.limits.hull) fitted.outlines.push_back({convex_hull(scene.cloud)});
  if (request.wants_distances()) fitted.distances = Model::distances(scene.cloud, scene.options);
  if (request.gdal_algorithm.empty()) {
    fitted.heights = Model::heights(
        request.wants_validation() ? scene.cloud : std::exchange(scene.cloud, {}), scene.options);
    if (!scene.repeats) scene.repeats = fitted.heights->repeats();
  }
  return scene.fitted.emplace(std::move(fitted));
}

}  // namespace nlpum::plugin
