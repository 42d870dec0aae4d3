// SPDX-License-Identifier: MIT
#include "write/raster_writer.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "nlpum/surface.hpp"
#include "support/text.hpp"
#include "support/threads.hpp"
#include "write/cells.hpp"
#include "write/commit.hpp"
#include "write/format_quirks.hpp"
#include "write/raster_format.hpp"

namespace nlpum::plugin {
namespace {

constexpr int kSide = Surface::kTileSide;

CPLStringList to_list(const std::vector<std::string>& options) {
  CPLStringList list;
  for (const std::string& option : options) list.AddString(option.c_str());
  return list;
}

void add_geotiff_defaults(const RasterShape& shape, CPLStringList& list) {
  const auto given = [&](const char* name) { return list.FetchNameValue(name) != nullptr; };
  // A raster narrower than a tile would be mostly padding.
  if (!given("TILED") && !given("BLOCKYSIZE") &&
      std::min(shape.grid.columns, shape.grid.rows) > kSide) {
    list.SetNameValue("TILED", "YES");
  }
  // Otherwise a compressed file fails on reaching 4 GB, after all the work.
  if (!given("BIGTIFF")) list.SetNameValue("BIGTIFF", "IF_SAFER");
  // Bands come one after another, so blocks that they shared would be written again for each.
  if (shape.bands > 1 && !given("INTERLEAVE") && !given("PHOTOMETRIC")) {
    list.SetNameValue("INTERLEAVE", "BAND");
  }
}

/// GDAL compresses on one thread unless it is told otherwise.
void add_threads(GDALDriverH driver, CPLStringList& list) {
  const bool compresses = is_named(driver, "COG") ||
                          (is_named(driver, "GTiff") && list.FetchNameValue("COMPRESS") != nullptr);
  if (compresses && list.FetchNameValue("NUM_THREADS") == nullptr &&
      CPLGetConfigOption("GDAL_NUM_THREADS", nullptr) == nullptr) {
    list.SetNameValue("NUM_THREADS", std::to_string(team_size(0)).c_str());
  }
}

/// False for the formats that are known to keep everything, and for a raster that joins others.
bool is_in_doubt(GDALDriverH driver, const WriteOptions& options) {
  return !is_named(driver, "GTiff") && !is_named(driver, "COG") && !is_named(driver, "MEM") &&
         !to_list(options.creation_options).FetchBool("APPEND_SUBDATASET", false);
}

int CPL_STDCALL relay_progress(double done, const char* /*message*/, void* listener) noexcept {
  const Progress& progress = *static_cast<const Progress*>(listener);
  try {
    return !progress || progress(done) ? TRUE : FALSE;
  } catch (const std::exception&) {
    return FALSE;
  }
}

}  // namespace

RasterWriter::RasterWriter(GDALDriverH driver, const Staging* output, const RasterShape& shape,
                           const WriteOptions& options)
    : driver_(driver),
      options_(suit_to_format(driver, options)),
      failure_("cannot write " + (output != nullptr ? output->destination() : "the raster")),
      staging_(output),
      shape_(shape),
      ranges_(shape.bands) {
  if (!shape.time.seconds.empty() && holds_cubes(driver)) {
    cube_.emplace(driver, staging_->path(), shape, options_, failure_);
    return;
  }
  if (is_in_doubt(driver, options)) read_back_.emplace();
  const bool is_direct = writes_tiles(driver);
  GDALDriverH first_driver = is_direct ? driver : GDALGetDriverByName("GTiff");
  CPLStringList list = to_list(options_.creation_options);
  std::string first_path;
  if (staging_ != nullptr) {
    if (list.FetchBool("APPEND_SUBDATASET", false)) staging_->start_from_destination();
    first_path = is_direct ? staging_->path() : staging_->scratch_path();
  }
  if (!is_direct) list.Clear();
  const bool is_geotiff = is_named(first_driver, "GTiff");
  if (is_geotiff) add_geotiff_defaults(shape, list);
  add_threads(first_driver, list);

  const ErrorTrap trap;
  const Grid& grid = shape.grid;
  Dataset dataset(GDALCreate(first_driver, first_path.c_str(), grid.columns, grid.rows, shape.bands,
                             options.type, list.List()));
  trap.check(failure_ + type_advice(first_driver, options.type), dataset != nullptr);
  int block_columns = 0;
  GDALRasterBandH first_band = GDALGetRasterBand(dataset.get(), 1);
  // Some drivers make bytes of a type that they lack, and say nothing.
  const GDALDataType made = GDALGetRasterDataType(first_band);
  trap.check(failure_ + ": the format cannot hold the type " + GDALGetDataTypeName(options.type) +
                 type_advice(driver, options.type),
             GDALDataTypeIsInteger(made) == 0 || GDALDataTypeUnion(made, options.type) == made);
  GDALGetBlockSize(first_band, &block_columns, &block_rows_);
  const bool tiles_fill_blocks = kSide % block_columns == 0 && kSide % block_rows_ == 0;
  // Most formats are copied a scan line at a time.
  const bool is_copied_by_lines = !is_direct && !is_named(driver, "COG");
  if (staging_ && (!tiles_fill_blocks || is_copied_by_lines))
    cache_room_.emplace(first_band, kSide);
  const bool bands_lie_apart =
      shape.bands == 1 || EQUAL(list.FetchNameValueDef("INTERLEAVE", ""), "BAND");
  tile_is_block_ = is_geotiff && bands_lie_apart && block_columns == kSide && block_rows_ == kSide;

  std::array<double, 6> transform{grid.x_origin, grid.x_step, 0, grid.y_origin, 0, grid.y_step};
  trap.check(failure_, GDALSetGeoTransform(dataset.get(), transform.data()) == CE_None);
  if (!shape.crs_wkt.empty()) {
    trap.check(failure_, GDALSetProjection(dataset.get(), shape.crs_wkt.c_str()) == CE_None);
  }
  for (int band = 1; options_.nodata && band <= shape.bands; ++band) {
    // GeoPackage reports a failure here although it succeeds. A real one shows in the read-back.
    const ErrorTrap ignored;
    set_nodata(GDALGetRasterBand(dataset.get(), band), *options_.nodata);
  }
  int number = 0;
  for (const std::string& name : shape.names) {
    GDALRasterBandH band = GDALGetRasterBand(dataset.get(), ++number);
    if (!name.empty()) GDALSetDescription(band, name.c_str());
  }
  for (std::size_t i = 0; i < shape.units.size(); ++i) {
    if (shape.units[i].empty()) continue;
    const ErrorTrap not_every_format_has_units;
    GDALSetRasterUnitType(GDALGetRasterBand(dataset.get(), static_cast<int>(i + 1)),
                          shape.units[i].c_str());
  }
  dataset_ = std::move(dataset);
}

RasterWriter::~RasterWriter() {
  // An unfinished raster is about to be deleted, so errors in closing it are ignored.
  const ErrorTrap trap;
  dataset_.reset();
  cube_.reset();
}

void RasterWriter::write(int band, const Window& tile, std::span<const double> cells) {
  const ErrorTrap trap;
  if (read_back_ && band == 0) read_back_->look_at(tile, cells);
  ranges_.at(band).add(stored_range(cells, options_));
  if (cube_) {
    block_.resize(cells.size() * GDALGetDataTypeSizeBytes(options_.type));
    convert_cells(cells, options_, block_.data());
    return trap.check(failure_, cube_->write(band, tile, block_.data()));
  }
  GDALRasterBandH target = GDALGetRasterBand(dataset_.get(), band + 1);
  const CPLErr status =
      tile_is_block_ ? write_block(target, tile, cells) : write_through_cache(target, tile, cells);
  trap.check(failure_, status == CE_None);
}

CPLErr RasterWriter::write_block(GDALRasterBandH band, const Window& tile,
                                 std::span<const double> cells) {
  const std::size_t row_bytes = std::size_t{kSide} * GDALGetDataTypeSizeBytes(options_.type);
  // The padding of an edge tile is stored too, and must not vary from run to run.
  if (tile.columns < kSide || tile.rows < kSide) block_.clear();
  block_.resize(kSide * row_bytes);
  for (std::size_t row = 0; row < static_cast<std::size_t>(tile.rows); ++row) {
    convert_cells(cells.subspan(row * tile.columns, tile.columns), options_,
                  &block_[row * row_bytes]);
  }
  return GDALWriteBlock(band, tile.column / kSide, tile.row / kSide, block_.data());
}

CPLErr RasterWriter::write_through_cache(GDALRasterBandH band, const Window& tile,
                                         std::span<const double> cells) {
  block_.resize(cells.size() * GDALGetDataTypeSizeBytes(options_.type));
  convert_cells(cells, options_, block_.data());
  const CPLErr status = GDALRasterIO(band, GF_Write, tile.column, tile.row, tile.columns, tile.rows,
                                     block_.data(), tile.columns, tile.rows, options_.type, 0, 0);
  // Emptying the cache keeps it small, but a block flushed half full would be written twice.
  const int rows_done = tile.row + tile.rows;
  const bool blocks_are_full =
      tile.column + tile.columns == GDALGetRasterBandXSize(band) &&
      (rows_done % block_rows_ == 0 || (shape_.bands > 1 && rows_done == shape_.grid.rows));
  return status == CE_None && blocks_are_full ? GDALFlushRasterCache(band) : status;
}

bool RasterWriter::copies() const { return !cube_ && !writes_tiles(driver_); }

Dataset RasterWriter::finish(const Progress& progress) {
  if (!staging_) return std::move(dataset_);
  const ErrorTrap trap;
  if (copies()) {
    GDALFlushCache(dataset_.get());
    trap.check(failure_);
    CPLStringList list = to_list(options_.creation_options);
    add_threads(driver_, list);
    // Strictly, or PNG and its like would squeeze the cells into bytes.
    const Dataset copy(GDALCreateCopy(driver_, staging_->path().c_str(), dataset_.get(), TRUE,
                                      list.List(), relay_progress,
                                      const_cast<Progress*>(&progress)));
    trap.check(failure_ + type_advice(driver_, options_.type), copy != nullptr);
  }
  dataset_.reset();
  cube_.reset();
  trap.check(failure_);
  staging_->check_room();
  mend_file(driver_, *staging_, options_);
  if (read_back_)
    read_back_->warn_of_losses(driver_, *staging_, shape_.grid, shape_.crs_wkt, options_.type);
  return nullptr;
}

void try_format(GDALDriverH driver, const std::string& path, RasterShape shape,
                const WriteOptions& options, const std::vector<std::string>& kept) {
  constexpr int kTrialSide = 16;
  if (!is_in_doubt(driver, options)) return;
  const Window all{0, 0, std::min(shape.grid.columns, kTrialSide),
                   std::min(shape.grid.rows, kTrialSide)};
  shape.grid.columns = all.columns;
  shape.grid.rows = all.rows;
  std::vector<double> cells(static_cast<std::size_t>(all.columns) * all.rows);
  std::iota(cells.begin(), cells.end(), 0);
  const Staging trial(path);
  try {
    std::vector<std::string> warned_again_later;
    const WarningCatcher catcher(warned_again_later);
    RasterWriter writer(driver, &trial, shape, options);
    for (int band = 0; band < shape.bands; ++band) writer.write(band, all, cells);
    writer.finish();
  } catch (const std::runtime_error& error) {
    // Any other failure may be due to the trial's size, which some formats fix.
    const std::string reason = lower_case(CPLString(error.what()).replaceAll(path, ""));
    if (!type_advice(driver, options.type).empty() || reason.find("type") != std::string::npos)
      throw;
  }
  check_commit(trial, kept);
}

}  // namespace nlpum::plugin
