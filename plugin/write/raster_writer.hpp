// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "nlpum/geometry.hpp"
#include "options/request.hpp"
#include "support/gdal.hpp"
#include "write/cache_room.hpp"
#include "write/staging.hpp"

namespace nlpum::plugin {

struct RasterShape {
  Grid grid;
  int bands = 1;
  std::string crs_wkt;
  std::vector<std::string> names{};  ///< Of the bands. An empty one is not written.
};

/// Writes a raster from the tiles of Surface::stream. The file at `path` changes only in finish().
/// A format that can only be copied gets a GeoTIFF first. One thread at a time may use it.
class RasterWriter {
 public:
  RasterWriter(GDALDriverH driver, const std::string& path, const RasterShape& shape,
               const WriteOptions& options);
  RasterWriter(const RasterWriter&) = delete;
  RasterWriter& operator=(const RasterWriter&) = delete;
  ~RasterWriter();

  /// Bands count from 0.
  void write(int band, const Window& tile, std::span<const double> cells);

  /// Closes the file and puts it in place. A MEM raster has no file, and is returned instead.
  Dataset finish(const Progress& progress = {});

  /// Whether finish() has the whole raster to copy.
  [[nodiscard]] bool copies() const;

 private:
  CPLErr write_block(GDALRasterBandH band, const Window& tile, std::span<const double> cells);
  CPLErr write_through_cache(GDALRasterBandH band, const Window& tile,
                             std::span<const double> cells);

  GDALDriverH driver_;
  WriteOptions options_;
  std::string failure_;  ///< How each error message starts.
  std::optional<Staging> staging_;
  std::optional<CacheRoom> cache_room_;
  Dataset dataset_;
  bool tile_is_block_ = false;
  int block_rows_ = 0;
  std::vector<std::byte> block_;
};

}  // namespace nlpum::plugin
