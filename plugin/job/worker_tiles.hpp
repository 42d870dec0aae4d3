// SPDX-License-Identifier: MIT
#pragma once

#include "job/scene.hpp"

namespace nlpum::plugin {

/// The task of making some cells of one band of a stored scene.
struct RenderWindow {
  Broadcast<Fitted> fitted;
  BandKind kind = BandKind::kValue;
  Grid grid;
  Window window;

  std::vector<double> operator()(int threads) const;
};

/// As Bands::stream(), but the workspace's executor makes the tiles.
void stream_from_workers(Workspace& workspace, const Fitted& fitted, BandKind kind,
                         const Grid& grid, const TileSink& sink);

}  // namespace nlpum::plugin
