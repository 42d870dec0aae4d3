// SPDX-License-Identifier: MIT
#include "write/read_back.hpp"

#include <array>
#include <cmath>

#include "support/crs.hpp"
#include "support/gdal.hpp"
#include "support/text.hpp"
#include "write/raster_format.hpp"

namespace nlpum::plugin {

void ReadBack::look_at(const Window& tile, std::span<const double> cells) {
  for (int i = 0; i < tile.columns * tile.rows; ++i) {
    const auto cell = [&] {
      return Cell{tile.column + i % tile.columns, tile.row + i / tile.columns, cells[i]};
    };
    if (std::isnan(cells[i])) {
      if (!blank_) blank_ = cell();
      continue;
    }
    if (!lowest_ || cells[i] < lowest_->value) lowest_ = cell();
    if (!highest_ || cells[i] > highest_->value) highest_ = cell();
  }
}

std::vector<std::string> ReadBack::losses(GDALDatasetH raster, const Grid& grid,
                                          GDALDataType type) const {
  if (GDALGetRasterXSize(raster) != grid.columns || GDALGetRasterYSize(raster) != grid.rows)
    return {"the raster's size"};
  std::vector<std::string> lost;
  std::array<double, 6> to_map{};
  GDALGetGeoTransform(raster, to_map.data());
  // A format may store the rows from the south.
  const bool is_flipped = to_map[5] * grid.y_step < 0 &&
                          std::abs(to_map[3] - grid.y(grid.rows - 1)) < std::abs(grid.y_step);
  const auto misplaces = [&](int column, int row) {
    const double y = to_map[3] + ((is_flipped ? grid.rows - 1 - row : row) + 0.5) * to_map[5];
    return std::abs((to_map[0] + (column + 0.5) * to_map[1] - grid.x(column)) / grid.x_step) >
               0.1 ||
           std::abs((y - grid.y(row)) / grid.y_step) > 0.1;
  };
  if (misplaces(0, 0) || misplaces(grid.columns - 1, grid.rows - 1))
    lost.emplace_back("the cells' positions");

  GDALRasterBandH band = GDALGetRasterBand(raster, 1);
  const auto read = [&](const Cell& cell) {
    const int row = is_flipped ? grid.rows - 1 - cell.row : cell.row;
    double value = 0;
    GByte is_valid = 0;
    const bool is_read = GDALRasterIO(band, GF_Read, cell.column, row, 1, 1, &value, 1, 1,
                                      GDT_Float64, 0, 0) == CE_None &&
                         GDALRasterIO(GDALGetMaskBand(band), GF_Read, cell.column, row, 1, 1,
                                      &is_valid, 1, 1, GDT_Byte, 0, 0) == CE_None;
    return is_read && is_valid != 0
               ? value * GDALGetRasterScale(band, nullptr) + GDALGetRasterOffset(band, nullptr)
               : NAN;
  };
  if (blank_ && !std::isnan(read(*blank_))) lost.emplace_back("which cells are blank");
  if (!lowest_ || !highest_) return lost;
  const double slack =
      1e-3 * (highest_->value - lowest_->value) + (GDALDataTypeIsInteger(type) != 0 ? 0.5 : 0);
  const auto has_changed = [&](const Cell& cell) {
    const double stored = GDALAdjustValueToDataType(type, cell.value, nullptr, nullptr);
    return std::abs(read(cell) - stored) > slack + 1e-6 * std::abs(stored);
  };
  if (has_changed(*lowest_) || has_changed(*highest_)) lost.emplace_back("the cells' exact values");
  return lost;
}

void ReadBack::warn_of_losses(GDALDriverH driver, const Staging& output, const Grid& grid,
                              const std::string& crs_wkt, GDALDataType type) const {
  std::vector<std::string> lost;
  bool has_crs = false;
  // XYZ is slow to read, and is known to hold positions and values alone.
  if (!is_named(driver, "XYZ")) {
    const CPLErrorHandlerPusher losses_are_told_below(CPLQuietErrorHandler);
    const Dataset raster(
        GDALOpenEx(output.path().c_str(), GDAL_OF_RASTER, nullptr, nullptr, nullptr));
    // A format may keep several bands as parts of their own, which this does not look into.
    if (raster && GDALGetRasterCount(raster.get()) == 0) return;
    lost = raster ? losses(raster.get(), grid, type)
                  : std::vector<std::string>{"a raster that GDAL can open"};
    has_crs = !raster || !source_crs(GDALGetSpatialRef(raster.get())).empty();
  }
  if (!crs_wkt.empty() && !has_crs) lost.emplace_back("the CRS");
  if (lost.empty()) return;
  warn(output.destination() + ": the format " + GDALGetDriverShortName(driver) + " has not kept " +
       join(lost, ", nor ") + "; write a GeoTIFF if that matters");
}

}  // namespace nlpum::plugin
