// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "nlpum/geometry.hpp"
#include "options/request.hpp"
#include "support/gdal.hpp"
#include "write/staging.hpp"

namespace nlpum::plugin {

/// Writes a one-band raster from the tiles of Surface::stream. The file at `path` changes only in
/// finish(). One thread at a time may use it.
class RasterWriter {
 public:
  RasterWriter(GDALDriverH driver, const std::string& path, const Grid& grid,
               const std::string& crs_wkt, const WriteOptions& options);
  RasterWriter(const RasterWriter&) = delete;
  RasterWriter& operator=(const RasterWriter&) = delete;
  ~RasterWriter();

  void write(const Window& tile, std::span<const double> cells);
  void finish();

 private:
  CPLErr write_block(const Window& tile, std::span<const double> cells);
  CPLErr write_through_cache(const Window& tile, std::span<const double> cells);

  std::string failure_;  ///< How each error message starts.
  Staging staging_;
  Dataset dataset_;
  GDALRasterBandH band_ = nullptr;
  int block_columns_ = 0;
  int block_rows_ = 0;
  std::vector<std::byte> block_;
};

}  // namespace nlpum::plugin
