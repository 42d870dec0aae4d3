// SPDX-License-Identifier: MIT
#pragma once

#include "job/bands.hpp"

namespace nlpum::plugin {

/// The task that computes one window of one band on a worker.
struct RenderWindow {
  Broadcast<LayerModel> model;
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

/// Streams every band of every layer in order, and frees each layer when it is done. Throws if the
/// sink cancels.
void render_layers(std::vector<FittedLayer> layers, const RenderOptions& options,
                   const BandSink& sink);

}  // namespace nlpum::plugin
