// SPDX-License-Identifier: MIT
#pragma once

#include "job/render.hpp"

namespace nlpum::plugin {

/// The cells of one window for each band. A band that is all blank, or was not wanted, has none.
using BandCells = std::vector<std::vector<double>>;

/// The bands of layers that are rendered together, so that the ground and the top of a cloud are
/// each computed once. A call runs on one thread, and threads may share one set.
class BandSet {
 public:
  BandSet(std::span<const LayerModel> layers, std::vector<BandKind> kinds, const Grid& grid);

  /// The window may reach beyond the grid, and is blank there. With no flags, all layers are
  /// wanted.
  [[nodiscard]] BandCells render(const Window& window,
                                 const std::vector<bool>& is_wanted = {}) const;

 private:
  std::vector<Bands> layers_;
  std::vector<BandKind> kinds_;
  Grid grid_;
};

/// Streams all bands of each tile of the grid before the next tile. Throws if the sink cancels.
void render_together(const std::vector<LayerModel>& layers, const RenderOptions& options,
                     const BandSink& sink);

}  // namespace nlpum::plugin
