// SPDX-License-Identifier: MIT
#pragma once

#include "job/bands.hpp"

namespace nlpum::plugin {

/// The task that computes one window of one band on a worker.
struct RenderWindow {
  std::optional<Broadcast<LayerModel>> model;  ///< A blank layer has none.
  BandKind kind = BandKind::kValue;
  Grid grid;
  Window window;

  std::vector<double> operator()(int threads) const;
};

struct RenderOptions {
  Grid grid;
  std::vector<BandKind> kinds;  ///< Of each layer's bands.
  std::string gdal_algorithm;   ///< If it is not empty, it computes the values.
  int threads = 0;
  Workspace* workspace = nullptr;  ///< Its executor, if it has one, computes the tiles.
};

/// Takes a tile of a band, which counts from 0. It returns false to cancel.
using BandSink = std::function<bool(int band, const Window& tile, std::span<const double> cells)>;

std::vector<double> blank_cells(const Window& window);

/// Streams the layer's bands in order, as `first_band` and those after it. Throws if the sink
/// cancels.
void render_layer(FittedLayer layer, int first_band, const RenderOptions& options,
                  const BandSink& sink);

}  // namespace nlpum::plugin
