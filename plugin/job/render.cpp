// SPDX-License-Identifier: MIT
#include "job/render.hpp"

#include <algorithm>

#include "job/bands.hpp"
#include "job/gdal_algorithm.hpp"
#include "job/tile_runs.hpp"

namespace nlpum::plugin {
namespace {

void stream_from_workers(Workspace& workspace, const LayerModel& model, BandKind kind,
                         const Grid& grid, const TileSink& sink) {
  // Long runs spare the scheduler, but every worker should get several.
  const std::size_t tiles = TileRuns(grid, 1).size() / (4 * workspace.tasks_at_once());
  const TileRuns runs(grid,
                      static_cast<int>(std::clamp<std::size_t>(tiles, 1, TileRuns::kLongest)));
  const Broadcast<LayerModel> broadcast = workspace.broadcast(model);
  workspace.run(
      runs.size(),
      [&](std::size_t i) {
        return RenderWindow{broadcast, kind, grid, runs[i]};
      },
      [&](std::size_t i, const std::vector<double>& cells) {
        if (!hand_out_tiles(runs[i], cells, sink)) throw std::runtime_error("cancelled");
      });
}

bool stream_from_gdal(const RenderOptions& options, std::vector<Point> points, const Bands& bands,
                      const TileSink& sink) {
  const TileSink cut = [&](const Window& tile, std::span<const double> values) {
    std::vector<double> cells(values.begin(), values.end());
    bands.cut(options.grid, tile, cells);
    return sink(tile, cells);
  };
  return stream_gdal_algorithm(options.gdal_algorithm, std::move(points), options.grid, cut);
}

}  // namespace

std::vector<double> RenderWindow::operator()(int threads) const {
  return Bands(model.load(), threads).render(kind, grid, window);
}

void render_layers(std::vector<FittedLayer> layers, const RenderOptions& options,
                   const BandSink& sink) {
  for (FittedLayer& layer : layers) {
    if (layer.model.heights) layer.job.cloud = {};
  }
  int band = 0;
  const TileSink to_band = [&](const Window& tile, std::span<const double> cells) {
    return sink(band, tile, cells);
  };
  for (FittedLayer& waiting : layers) {
    FittedLayer layer = std::move(waiting);
    const Bands bands(layer.model, options.threads);
    for (const BandKind kind : options.kinds) {
      if (options.workspace != nullptr && options.workspace->has_executor()) {
        stream_from_workers(*options.workspace, layer.model, kind, options.grid, to_band);
      } else if (!(kind == BandKind::kValue && !layer.model.heights
                       ? stream_from_gdal(options, layer.job.cloud.take_held().points, bands,
                                          to_band)
                       : bands.stream(kind, options.grid, to_band))) {
        throw std::runtime_error("cancelled");
      }
      ++band;
    }
  }
}

}  // namespace nlpum::plugin
