// SPDX-License-Identifier: MIT
// The files that make one surface's tiles a whole.
#pragma once

#include <span>

#include "delivery/tile.hpp"
#include "write/raster_writer.hpp"

namespace nlpum::plugin {

struct TileFile {
  const Tile* tile;
  std::string name;  ///< It lies beside the mosaic and the index.
};

/// A VRT with the extent, the cells and the bands of the single raster.
void write_mosaic(const Staging& output, const RasterShape& shape, const WriteOptions& format,
                  std::span<const TileFile> files);

/// A GeoPackage with each tile's outline, its name and, as gdaltindex gives it, its location.
void write_tile_index(const Staging& output, const RasterShape& shape,
                      std::span<const TileFile> files);

}  // namespace nlpum::plugin
