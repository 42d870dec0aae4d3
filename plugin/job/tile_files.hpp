// SPDX-License-Identifier: MIT
// Computes tiles and writes their files, in this process or on a worker.
#pragma once

#include "delivery/tile.hpp"
#include "job/band_set.hpp"
#include "write/raster_writer.hpp"

namespace nlpum::plugin {

/// All that any tile is made from.
struct TileSource {
  std::vector<LayerModel> layers;  ///< They take turns among the surfaces.
  std::vector<BandKind> kinds;
  std::vector<RasterShape> shapes;  ///< Of each surface's single raster.
  TileNames names;
  std::string driver;
  WriteOptions format;
  std::vector<std::string> kept;  ///< Files that no tile may replace.

  /// Where a band of a surface stands among those of all layers.
  [[nodiscard]] std::size_t band_of(std::size_t surface, std::size_t band) const {
    return (band / kinds.size() * shapes.size() + surface) * kinds.size() + band % kinds.size();
  }
};

/// Each flag is for one tile, and has a bit for each surface.
struct TileResults {
  std::vector<std::uint8_t> kept;
  std::vector<std::uint8_t> written;
  std::vector<adaptive::Range> ranges;  ///< Of the bands of all layers.
  std::vector<std::string> warnings;    ///< Each kind once.

  /// Adds the results of the next tiles.
  void add(const TileResults& next);
};

/// Writes the file of each tile and surface, unless it would be blank, or its bit in `done` is set
/// and it can be read. Each file appears whole or not at all.
TileResults write_tile_files(const TileSource& source, std::span<const Tile> tiles,
                             std::span<const std::uint8_t> done, int threads,
                             const Progress& progress = {});

/// Gives the sink the cells of one band of a tile's file, with windows in the single raster.
void read_tile_file(const std::string& path, const Tile& tile, const Grid& grid, int band,
                    const TileSink& sink);

}  // namespace nlpum::plugin
