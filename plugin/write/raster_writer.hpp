// SPDX-License-Identifier: MIT
#pragma once

#include <gdal.h>

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/extent.hpp"
#include "nlpum/geometry.hpp"
#include "options/request.hpp"
#include "support/gdal.hpp"
#include "write/cache_room.hpp"
#include "write/cube.hpp"
#include "write/read_back.hpp"
#include "write/staging.hpp"

namespace nlpum::plugin {

struct RasterShape {
  Grid grid;
  int bands = 1;
  std::string crs_wkt;
  std::vector<std::string> names{};  ///< Of the bands. An empty one is not written.
  std::vector<std::string> units{};  ///< Likewise.
  TimeAxis time{};
};

/// Writes a raster from the tiles of Surface::stream.
/// A format that can only be copied gets a GeoTIFF first. One thread at a time may use it.
class RasterWriter {
 public:
  /// `output` must outlive it, and is null for the format MEM.
  RasterWriter(GDALDriverH driver, const Staging* output, const RasterShape& shape,
               const WriteOptions& options);
  RasterWriter(const RasterWriter&) = delete;
  RasterWriter& operator=(const RasterWriter&) = delete;
  ~RasterWriter();

  /// Bands count from 0.
  void write(int band, const Window& tile, std::span<const double> cells);

  /// Completes and closes the file. A MEM raster has no file, and is returned instead.
  Dataset finish(const Progress& progress = {});

  [[nodiscard]] const WriteOptions& options() const { return options_; }

  /// The stored_range() of what has been written to each band.
  [[nodiscard]] const std::vector<adaptive::Range>& ranges() const { return ranges_; }

  /// Whether finish() has the whole raster to copy.
  [[nodiscard]] bool copies() const;

 private:
  CPLErr write_block(GDALRasterBandH band, const Window& tile, std::span<const double> cells);
  CPLErr write_through_cache(GDALRasterBandH band, const Window& tile,
                             std::span<const double> cells);

  GDALDriverH driver_;
  WriteOptions options_;
  std::string failure_;  ///< How each error message starts.
  const Staging* staging_;
  std::optional<CacheRoom> cache_room_;
  Dataset dataset_;
  std::optional<CubeWriter> cube_;  ///< Stands in for the dataset where there is a time axis.
  bool tile_is_block_ = false;
  int block_rows_ = 0;
  std::vector<std::byte> block_;
  RasterShape shape_;
  std::vector<adaptive::Range> ranges_;
  std::optional<ReadBack> read_back_;
};

/// Writes a few cells in the format, to learn before any real one is computed whether it can hold
/// the cell type, and whether its sidecars would replace one of `kept`. Throws if either fails.
void try_format(GDALDriverH driver, const std::string& path, RasterShape shape,
                const WriteOptions& options, const std::vector<std::string>& kept);

}  // namespace nlpum::plugin
