// SPDX-License-Identifier: MIT
#include "write/raster_writer.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <array>
#include <cstdint>

#include "nlpum/surface.hpp"

namespace nlpum::plugin {
namespace {

constexpr int kSide = Surface::kTileSide;

CPLStringList creation_options(GDALDriverH driver, const Grid& grid, const WriteOptions& options) {
  CPLStringList list;
  for (const std::string& option : options.creation_options) list.AddString(option.c_str());
  if (!EQUAL(GDALGetDriverShortName(driver), "GTiff")) return list;

  const auto given = [&](const char* name) { return list.FetchNameValue(name) != nullptr; };
  // A raster narrower than a tile would be mostly padding.
  if (!given("TILED") && !given("BLOCKYSIZE") && std::min(grid.columns, grid.rows) > kSide) {
    list.SetNameValue("TILED", "YES");
  }
  // Otherwise a compressed file fails on reaching 4 GB, after all the work.
  if (!given("BIGTIFF")) list.SetNameValue("BIGTIFF", "IF_SAFER");
  return list;
}

CPLErr set_nodata(GDALRasterBandH band, double value) {
  switch (GDALGetRasterDataType(band)) {
    case GDT_Int64:
      return GDALSetRasterNoDataValueAsInt64(band, static_cast<std::int64_t>(value));
    case GDT_UInt64:
      return GDALSetRasterNoDataValueAsUInt64(band, static_cast<std::uint64_t>(value));
    default:
      return GDALSetRasterNoDataValue(band, value);
  }
}

}  // namespace

RasterWriter::RasterWriter(GDALDriverH driver, const std::string& path, const Grid& grid,
                           const std::string& crs_wkt, const WriteOptions& options)
    : failure_("cannot write " + path), staging_(path) {
  const ErrorTrap trap;
  Dataset dataset(GDALCreate(driver, staging_.path().c_str(), grid.columns, grid.rows, 1,
                             options.type, creation_options(driver, grid, options).List()));
  trap.check(failure_, dataset != nullptr);
  band_ = GDALGetRasterBand(dataset.get(), 1);
  GDALGetBlockSize(band_, &block_columns_, &block_rows_);

  std::array<double, 6> transform{grid.x_origin, grid.x_step, 0, grid.y_origin, 0, grid.y_step};
  trap.check(failure_, GDALSetGeoTransform(dataset.get(), transform.data()) == CE_None);
  if (!crs_wkt.empty()) {
    trap.check(failure_, GDALSetProjection(dataset.get(), crs_wkt.c_str()) == CE_None);
  }
  if (options.nodata) trap.check(failure_, set_nodata(band_, *options.nodata) == CE_None);
  dataset_ = std::move(dataset);
}

RasterWriter::~RasterWriter() {
  // An unfinished raster is about to be deleted, so its troubles in closing interest nobody.
  const ErrorTrap trap;
  dataset_.reset();
}

void RasterWriter::write(const Window& tile, std::span<const double> cells) {
  const ErrorTrap trap;
  const bool tile_is_block = block_columns_ == kSide && block_rows_ == kSide;
  const CPLErr status = tile_is_block ? write_block(tile, cells) : write_through_cache(tile, cells);
  trap.check(failure_, status == CE_None);
}

CPLErr RasterWriter::write_block(const Window& tile, std::span<const double> cells) {
  const GDALDataType type = GDALGetRasterDataType(band_);
  const int cell_bytes = GDALGetDataTypeSizeBytes(type);
  const std::size_t row_bytes = std::size_t{kSide} * cell_bytes;
  // The padding of an edge tile is stored too, and must not vary from run to run.
  if (tile.columns < kSide || tile.rows < kSide) block_.clear();
  block_.resize(kSide * row_bytes);
  for (std::size_t row = 0; row < static_cast<std::size_t>(tile.rows); ++row) {
    GDALCopyWords(&cells[row * tile.columns], GDT_Float64, sizeof(double), &block_[row * row_bytes],
                  type, cell_bytes, tile.columns);
  }
  return GDALWriteBlock(band_, tile.column / kSide, tile.row / kSide, block_.data());
}

CPLErr RasterWriter::write_through_cache(const Window& tile, std::span<const double> cells) {
  const CPLErr status =
      GDALRasterIO(band_, GF_Write, tile.column, tile.row, tile.columns, tile.rows,
                   const_cast<double*>(cells.data()), tile.columns, tile.rows, GDT_Float64, 0, 0);
  // Emptying the cache keeps it small, but a block flushed half full would be written twice.
  const bool blocks_are_full = tile.column + tile.columns == GDALGetRasterBandXSize(band_) &&
                               (tile.row + tile.rows) % block_rows_ == 0;
  return status == CE_None && blocks_are_full ? GDALFlushRasterCache(band_) : status;
}

void RasterWriter::finish() {
  const ErrorTrap trap;
  dataset_.reset();
  trap.check(failure_);
  staging_.commit();
}

}  // namespace nlpum::plugin
