// SPDX-License-Identifier: MIT
#include "job/surface_layers.hpp"

#include "options/table.hpp"

namespace nlpum::plugin {

void add_surfaces(const Request& request, LayerJob job, std::vector<LayerJob>& layers) {
  const ReadOptions& read = request.read;
  const std::vector<SurfaceKind>& kinds = read.surfaces;
  if (kinds.size() <= 1) {
    job.stats.surface = kinds.empty() ? SurfaceKind::kPoints : kinds[0];
    layers.push_back(std::move(job));
    return;
  }
  const std::size_t first = layers.size();
  layers.resize(first + kinds.size());
  const auto place_of = [&](SurfaceKind kind) {
    return first + (std::ranges::find(kinds, kind) - kinds.begin());
  };
  const std::string prefix = read.band_count() > 1 ? job.stats.name + '_' : "";
  const std::vector<std::string> notes = std::exchange(job.stats.notes, {});
  if (read.shows(SurfaceKind::kGround)) {
    const std::size_t ground = place_of(SurfaceKind::kGround);
    // The ground under the top takes only some of the breaklines, so it needs a fit of its own.
    if (request.breaklines.empty() && request.gdal_algorithm.empty()) job.ground_layer = ground;
    layers[ground] = job.ground_layer ? std::move(job.base.at(0)) : job.base.at(0);
    if (job.ground_layer) job.base.clear();
  }
  const std::size_t top =
      place_of(read.shows(SurfaceKind::kTop) ? SurfaceKind::kTop : SurfaceKind::kHeight);
  if (read.shows(SurfaceKind::kTop) && read.shows(SurfaceKind::kHeight))
    layers[place_of(SurfaceKind::kHeight)].stats.twin = top;
  layers[top] = std::move(job);
  for (const SurfaceKind kind : kinds) {
    LayerStats& stats = layers[place_of(kind)].stats;
    stats.surface = kind;
    stats.name = prefix + surface_names()[static_cast<std::size_t>(kind)];
  }
  std::vector<std::string>& shown = layers[first].stats.notes;
  shown.insert(shown.begin(), notes.begin(), notes.end());
}

}  // namespace nlpum::plugin
