// SPDX-License-Identifier: MIT
#include "job/crew_tiles.hpp"

#include <algorithm>

#include "job/bands.hpp"
#include "job/tile_runs.hpp"

namespace nlpum::plugin {

std::vector<double> RenderWindow::operator()(int threads) const {
  return Bands(fitted.load(), threads).render(kind, grid, window);
}

void stream_from_crew(Store& store, const Fitted& fitted, BandKind kind, const Grid& grid,
                      const TileSink& sink) {
  // Long runs spare the scheduler, but every worker should get several.
  const std::size_t tiles = TileRuns(grid, 1).size() / (4 * store.tasks_at_once());
  const TileRuns runs(grid,
                      static_cast<int>(std::clamp<std::size_t>(tiles, 1, TileRuns::kLongest)));
  const Parcel<Fitted> parcel = store.post(fitted);
  store.run(
      runs.size(),
      [&](std::size_t i) {
        return RenderWindow{parcel, kind, grid, runs[i]};
      },
      [&](std::size_t i, const std::vector<double>& cells) {
        if (!hand_out_tiles(runs[i], cells, sink)) throw std::runtime_error("cancelled");
      });
}

}  // namespace nlpum::plugin
