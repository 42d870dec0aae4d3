// SPDX-License-Identifier: MIT
#include "job/render.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "job/bands.hpp"
#include "job/gdal_algorithm.hpp"
#include "job/tile_runs.hpp"

namespace nlpum::plugin {
namespace {

/// Cells without their blanks, which would cost more to send than to find.
struct PackedCells {
  std::vector<std::size_t> lengths;  ///< Of a run of blanks, then one of values, and so on.
  std::vector<double> values;

  [[nodiscard]] std::vector<double> unpacked() const {
    std::vector<double> cells;
    cells.reserve(std::reduce(lengths.begin(), lengths.end()));
    const double* next = values.data();
    for (std::size_t i = 0; i < lengths.size(); i += 2) {
      cells.resize(cells.size() + lengths[i], NAN);
      cells.insert(cells.end(), next, next + lengths[i + 1]);
      next += lengths[i + 1];
    }
    return cells;
  }
};

struct RenderPacked {
  RenderWindow render;

  PackedCells operator()(int threads) const {
    const std::vector<double> cells = render(threads);
    const auto is_blank = [](double cell) { return std::isnan(cell); };
    PackedCells packed;
    for (auto start = cells.begin(); start != cells.end();) {
      const auto first = std::find_if_not(start, cells.end(), is_blank);
      const auto last = std::find_if(first, cells.end(), is_blank);
      packed.lengths.push_back(first - start);
      packed.lengths.push_back(last - first);
      packed.values.insert(packed.values.end(), first, last);
      start = last;
    }
    return packed;
  }
};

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
        return RenderPacked{{broadcast, kind, grid, runs[i]}};
      },
      [&](std::size_t i, const PackedCells& cells) {
        if (!hand_out_tiles(runs[i], cells.unpacked(), sink)) throw std::runtime_error("cancelled");
      });
}

bool stream_from_gdal(const RenderOptions& options, std::vector<Point> points, const Mask& mask,
                      const TileSink& sink) {
  const GdalAlgorithm algorithm(options.gdal_algorithm, std::move(points));
  const TileRuns tiles(options.grid, 1);
  for (std::size_t i = 0; i < tiles.size(); ++i) {
    const Window tile = tiles[i];
    // GDAL rounds a cell's centre by the window that it is given, so that is always a whole tile.
    const KeptCells kept = mask.kept_cells(options.grid, tile);
    std::vector<double> cells = kept.spread(std::vector<double>(kept.flags.size()), tile);
    if (!kept.flags.empty()) {
      std::ranges::transform(
          cells, algorithm.render(options.grid, tile), cells.begin(),
          [](double masked, double value) { return std::isnan(masked) ? masked : value; });
    }
    if (!sink(tile, cells)) return false;
  }
  return true;
}

bool stream_blanks(const Grid& grid, const TileSink& sink) {
  const TileRuns tiles(grid, 1);
  for (std::size_t i = 0; i < tiles.size(); ++i) {
    if (!sink(tiles[i], blank_cells(tiles[i]))) return false;
  }
  return true;
}

}  // namespace

std::vector<double> blank_cells(const Window& window) {
  return std::vector<double>(static_cast<std::size_t>(window.columns) * window.rows, NAN);
}

std::vector<double> RenderWindow::operator()(int threads) const {
  return model ? Bands(model->load(), threads).render(kind, grid, window) : blank_cells(window);
}

void render_layer(FittedLayer layer, int first_band, const RenderOptions& options,
                  const BandSink& sink) {
  if (layer.model.heights) layer.job.cloud = {};
  int band = first_band;
  const TileSink to_band = [&](const Window& tile, std::span<const double> cells) {
    return sink(band, tile, cells);
  };
  std::optional<Bands> bands;
  if (!layer.job.stats.is_blank) bands.emplace(layer.model, options.threads);
  for (const BandKind kind : options.kinds) {
    bool goes_on = true;
    if (!bands) {
      goes_on = stream_blanks(options.grid, to_band);
    } else if (options.workspace != nullptr && options.workspace->has_executor()) {
      stream_from_workers(*options.workspace, layer.model, kind, options.grid, to_band);
    } else if (kind == BandKind::kValue && !layer.model.heights) {
      goes_on =
          stream_from_gdal(options, layer.job.cloud.take_held().points, bands->mask(), to_band);
    } else {
      goes_on = bands->stream(kind, options.grid, to_band);
    }
    if (!goes_on) throw std::runtime_error("cancelled");
    ++band;
  }
}

}  // namespace nlpum::plugin
