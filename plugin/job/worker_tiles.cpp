// SPDX-License-Identifier: MIT
#include "job/worker_tiles.hpp"

#include <algorithm>

#include "job/bands.hpp"
#include "job/tile_runs.hpp"

namespace nlpum::plugin {

std::vector<double> RenderWindow::operator()(int threads) const {
  return Bands(fitted.load(), threads).render(kind, grid, window);
}

void stream_from_workers(Workspace& workspace, const Fitted& fitted, BandKind kind,
                         const Grid& grid, const TileSink& sink) {
  // Long runs spare the scheduler, but every worker should get several.
  const std::size_t tiles = TileRuns(grid, 1).size() / (4 * workspace.tasks_at_once());
  const TileRuns runs(grid,
                      static_cast<int>(std::clamp<std::size_t>(tiles, 1, TileRuns::kLongest)));
  const Broadcast<Fitted> broadcast = workspace.broadcast(fitted);
  workspace.run(
      runs.size(),
      [&](std::size_t i) {
        return RenderWindow{broadcast, kind, grid, runs[i]};
      },
      [&](std::size_t i, const std::vector<double>& cells) {
        if (!hand_out_tiles(runs[i], cells, sink)) throw std::runtime_error("cancelled");
      });
}

}  // namespace nlpum::plugin
