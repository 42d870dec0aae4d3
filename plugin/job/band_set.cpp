// SPDX-License-Identifier: MIT
#include "job/band_set.hpp"

#include <array>
#include <cmath>

#include "delivery/tile.hpp"
#include "job/in_order.hpp"
#include "job/tile_runs.hpp"
#include "write/cells.hpp"

namespace nlpum::plugin {
namespace {

std::vector<double> padded(std::span<const double> cells, const Window& part, const Window& whole) {
  std::vector<double> all = blank_cells(whole);
  for (std::ptrdiff_t row = 0; row < part.rows; ++row) {
    std::copy_n(&cells[row * part.columns], part.columns,
                &all[(part.row - whole.row + row) * whole.columns + part.column - whole.column]);
  }
  return all;
}

struct RenderTiles {
  Broadcast<std::vector<LayerModel>> layers;
  std::vector<BandKind> kinds;
  Grid grid;
  std::vector<Window> tiles;

  std::vector<BandCells> operator()(int /*threads*/) const {
    const BandSet bands(layers.load(), kinds, grid);
    std::vector<BandCells> all;
    all.reserve(tiles.size());
    for (const Window& tile : tiles) all.push_back(bands.render(tile));
    return all;
  }
};

}  // namespace

BandSet::BandSet(std::span<const LayerModel> layers, std::vector<BandKind> kinds, const Grid& grid)
    : kinds_(std::move(kinds)), grid_(grid) {
  OpenModels models = OpenModels::for_each_thread();
  for (const LayerModel& layer : layers) layers_.emplace_back(layer, models);
}

BandCells BandSet::render(const Window& window, const std::vector<bool>& is_wanted) const {
  BandCells bands(layers_.size() * kinds_.size());
  const Window inside = part_within(window, grid_);
  if (!has_cells(inside)) return bands;
  // Kind by kind, since the surfaces remember only their last answer.
  for (std::size_t kind = 0; kind < kinds_.size(); ++kind) {
    for (std::size_t layer = 0; layer < layers_.size(); ++layer) {
      if (!is_wanted.empty() && !is_wanted[layer]) continue;
      std::vector<double> cells = layers_[layer].render(kinds_[kind], grid_, inside);
      if (are_blank(cells)) continue;
      const bool is_whole = inside.columns == window.columns && inside.rows == window.rows;
      bands[layer * kinds_.size() + kind] =
          is_whole ? std::move(cells) : padded(cells, inside, window);
    }
  }
  return bands;
}

void render_together(const std::vector<LayerModel>& layers, const RenderOptions& options,
                     const BandSink& sink) {
  const TileRuns tiles(options.grid, 1);
  const auto hand_out = [&](std::size_t i, BandCells bands) {
    for (int band = 0; band < std::ssize(bands); ++band) {
      if (bands[band].empty()) bands[band] = blank_cells(tiles[i]);
      if (!sink(band, tiles[i], bands[band])) throw std::runtime_error("cancelled");
    }
  };
  Workspace* workspace = options.workspace;
  if (workspace == nullptr || !workspace->has_executor()) {
    const BandSet bands(layers, options.kinds, options.grid);
    return make_and_take_in_order(
        std::array{tiles.size()}, options.threads,
        [&](std::size_t /*series*/, std::size_t i) { return bands.render(tiles[i]); },
        [&](std::size_t /*series*/, std::size_t i, BandCells cells) {
          hand_out(i, std::move(cells));
        });
  }
  // Long runs spare the scheduler, but every worker should get several.
  const std::size_t run =
      std::clamp<std::size_t>(tiles.size() / (4 * workspace->tasks_at_once()), 1, 4);
  const auto shared = workspace->broadcast(layers);
  workspace->run((tiles.size() + run - 1) / run,
                 [&](std::size_t task) {
                   RenderTiles render{shared, options.kinds, options.grid, {}};
                   for (std::size_t i = task * run; i < std::min((task + 1) * run, tiles.size());
                        ++i)
                     render.tiles.push_back(tiles[i]);
                   return render;
                 },
                 [&](std::size_t task, std::vector<BandCells> all) {
                   for (std::size_t i = 0; i < all.size(); ++i)
                     hand_out(task * run + i, std::move(all[i]));
                 });
}

}  // namespace nlpum::plugin
