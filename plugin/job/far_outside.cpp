// SPDX-License-Identifier: MIT
#include "job/far_outside.hpp"

#include <algorithm>

#include "filter/cloud_footprint.hpp"

namespace nlpum::plugin {

std::optional<double> share_far_outside(const Request& request, const LoadedJob& job) {
  const bool is_limited = request.limits.mask != MaskKind::kNone || request.limits.radius ||
                          !request.cutline.empty() || request.tiles.exist();
  if (is_limited || !request.gdal_algorithm.empty() || !request.shows_summary())
    return std::nullopt;
  std::vector<const Cloud*> clouds;
  std::size_t most_points = 0;
  for (const LayerJob& layer : job.layers) {
    if (layer.cloud.size() > 0) clouds.push_back(&layer.cloud);
    most_points = std::max(most_points, layer.cloud.size());
  }
  if (clouds.empty()) return std::nullopt;
  constexpr double kFarInSpacings = 2;
  const footprint::Footprint outline = rough_footprint_of(clouds, job.layout.geographic);
  return outline.share_beyond(job.layout.grid, kFarInSpacings * outline.spacing(most_points));
}

}  // namespace nlpum::plugin
