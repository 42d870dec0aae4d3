// SPDX-License-Identifier: MIT
#include <cpl_string.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "read/common/cf_packing.hpp"
#include "read/gdal/dataset_reader.hpp"
#include "read/text/column_names.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr double kMostCells = 1e10;
constexpr int kMostPerRead = 1 << 16;

/// Null if there is none. GDAL's own masks heed it only for some cell types and band counts.
GDALRasterBandH alpha_band(GDALDatasetH raster) {
  const int count = GDALGetRasterCount(raster);
  GDALRasterBandH last = count > 1 ? GDALGetRasterBand(raster, count) : nullptr;
  return last != nullptr && GDALGetRasterColorInterpretation(last) == GCI_AlphaBand ? last
                                                                                    : nullptr;
}

/// Before 3.7, GDAL gives signed bytes as unsigned ones, and says so only in the metadata.
bool holds_signed_bytes(GDALRasterBandH band) {
  if (GDALGetRasterDataType(band) != GDT_Byte) return false;
  const CPLErrorHandlerPusher later_versions_warn(CPLQuietErrorHandler);
  const char* type = GDALGetMetadataItem(band, "PIXELTYPE", "IMAGE_STRUCTURE");
  return type != nullptr && EQUAL(type, "SIGNEDBYTE");
}

GDALRasterBandH choose_band(GDALDatasetH raster, const ReadJob& job) {
  const int count = GDALGetRasterCount(raster);
  if (count == 0) {
    const std::vector<std::string> parts = subdatasets_of(raster);
    throw std::runtime_error(
        job.path + " has no band" +
        (parts.empty()
             ? ""
             : "; give -zfield with the name of a part, or give a part as the source, as in " +
                   parts[0]));
  }
  const std::string& wanted = job.options.z_field;
  const bool is_only_band = count == 1 || (count == 2 && wanted.empty() &&
                                           alpha_band(raster) == GDALGetRasterBand(raster, 2));
  if (is_only_band) return GDALGetRasterBand(raster, 1);
  std::vector<std::string> names;
  for (int i = 1; i <= count; ++i) {
    if (wanted == std::to_string(i)) return GDALGetRasterBand(raster, i);
    names.emplace_back(GDALGetDescription(GDALGetRasterBand(raster, i)));
  }
  // BAG and S-102 have a band of heights or depths, and others about those.
  const bool is_survey = has_driver(raster, "BAG") || has_driver(raster, "S102");
  const std::vector<std::size_t> found =
      wanted.empty() && is_survey ? columns_of_axis(names, 2) : columns_named(names, wanted);
  if (!found.empty()) return GDALGetRasterBand(raster, static_cast<int>(found[0]) + 1);
  throw std::runtime_error(job.path + " has " + std::to_string(count) +
                           " bands; give -zfield with the number or the description of one");
}

/// Nothing unless the band is a netCDF variable.
std::optional<CfPacking> packing_of(GDALDatasetH raster, GDALRasterBandH band) {
  const char* name = GDALGetMetadataItem(band, "NETCDF_VARNAME", nullptr);
  if (name == nullptr) return std::nullopt;
  const Dataset variables = variables_of(raster);
  const auto variable = find_variable(variables, name);
  return variable ? std::optional(CfPacking(*variable)) : std::nullopt;
}

/// A BAG's values are always metres upwards, but GDAL may give it an axis of depth.
SourcePlan plan_bag(GDALDatasetH raster) {
  std::string wkt = source_crs(GDALGetSpatialRef(raster));
  if (!wkt.empty() && axes_of(wkt, {}, false).z_is_depth) {
    const Crs crs = crs_of_wkt(wkt);
    OSRDemoteTo2D(crs.get(), nullptr);
    wkt = crs_to_wkt(crs.get());
  }
  return {wkt, {InputSplit{}}, units_of_length(1)};
}

}  // namespace

std::vector<std::string> subdatasets_of(GDALDatasetH raster) {
  CSLConstList metadata = GDALGetMetadata(raster, "SUBDATASETS");
  std::vector<std::string> paths;
  while (const char* path = CSLFetchNameValue(
             metadata, ("SUBDATASET_" + std::to_string(paths.size() + 1) + "_NAME").c_str()))
    paths.emplace_back(path);
  return paths;
}

Dataset open_raster(const std::string& path, const std::vector<std::string>& open_options) {
  register_all_drivers();
  CPLStringList drivers;
  for (int i = 0; i < GDALGetDriverCount(); ++i) {
    const char* name = GDALGetDriverShortName(GDALGetDriver(i));
    if (!EQUAL(name, "XYZ")) drivers.AddString(name);
  }
  CPLStringList list;
  // The driver would compare packed values with a range that may be of unpacked ones.
  list.AddString("@HONOUR_VALID_RANGE=NO");
  for (const std::string& option : open_options) list.AddString(option.c_str());
  const ErrorTrap trap;
  Dataset raster(GDALOpenEx(path.c_str(), GDAL_OF_RASTER, drivers.List(), list.List(), nullptr));
  if (!raster) trap.check("cannot open " + path);
  return raster;
}

SourcePlan plan_raster(GDALDatasetH raster, const ReadJob& job) {
  if (has_driver(raster, "BAG")) return plan_bag(raster);
  const char* unit = GDALGetRasterUnitType(choose_band(raster, job));
  return {source_crs(GDALGetSpatialRef(raster)),
          {InputSplit{}},
          units_named(unit != nullptr ? unit : "")};
}

SourcePoints read_raster(GDALDatasetH raster, const ReadJob& job) {
  GDALRasterBandH band = choose_band(raster, job);
  const int columns = GDALGetRasterXSize(raster);
  const int rows = GDALGetRasterYSize(raster);
  if (static_cast<double>(columns) * rows > kMostCells) {
    throw std::runtime_error(job.path + " has over 10^10 cells, the limit for a source; cut a " +
                             "part out with gdal_translate -projwin");
  }
  std::array<double, 6> to_map{};
  if (GDALGetGeoTransform(raster, to_map.data()) != CE_None) {
    warn(job.path + " has no geotransform, so x counts columns and y counts rows from the bottom");
    to_map = {0, 1, 0, static_cast<double>(rows), 0, -1};
  }
  if (has_swapped_axes(GDALGetSpatialRef(raster)))
    std::rotate(to_map.begin(), to_map.begin() + 3, to_map.end());
  GDALRasterBandH alpha = alpha_band(raster) != band ? alpha_band(raster) : nullptr;
  const bool is_signed = holds_signed_bytes(band);
  int has_nodata = 0;
  const double nodata = GDALGetRasterNoDataValue(band, &has_nodata);
  const double scale = GDALGetRasterScale(band, nullptr);
  const double offset = GDALGetRasterOffset(band, nullptr);
  const std::optional<CfPacking> packing = packing_of(raster, band);

  SourcePoints cloud;
  const SourcePlan plan = plan_raster(raster, job);
  cloud.crs_wkt = plan.crs_wkt;
  cloud.units = plan.units;
  if (GDALGetMetadataItem(raster, "HAS_SUPERGRIDS", nullptr) != nullptr)
    cloud.warnings.emplace_back(
        "only its coarse grid is read; give -oo MODE=RESAMPLED_GRID for the finer ones");
  const ErrorTrap trap;
  const std::string failure = "cannot read " + job.path;
  std::vector<double> values(std::min(columns, kMostPerRead));
  std::vector<GByte> is_valid(values.size());
  std::vector<double> opacity(values.size(), 1);
  std::size_t holes = 0;
  for (int row = 0; row < rows; ++row) {
    for (int first = 0, count = 0; first < columns; first += count) {
      count = std::min(kMostPerRead, columns - first);
      const auto read = [&](GDALRasterBandH from, void* to, GDALDataType type) {
        trap.check(failure, GDALRasterIO(from, GF_Read, first, row, count, 1, to, count, 1, type, 0,
                                         0) == CE_None);
      };
      read(band, values.data(), GDT_Float64);
      read(GDALGetMaskBand(band), is_valid.data(), GDT_Byte);
      if (alpha != nullptr) read(alpha, opacity.data(), GDT_Float64);
      for (int i = 0; i < count; ++i) {
        if (is_signed && values[i] > INT8_MAX) values[i] -= 256;
        if (!(opacity[i] > 0) || (is_signed && has_nodata != 0 && values[i] == nodata))
          is_valid[i] = 0;
        Point point{.z = packing ? packing->unpack(values[i]) : values[i] * scale + offset};
        if (is_valid[i] == 0 || !std::isfinite(point.z) || values[i] == job.options.nodata) {
          ++holes;
          continue;
        }
        GDALApplyGeoTransform(to_map.data(), first + i + 0.5, row + 0.5, &point.x, &point.y);
        if (!std::isfinite(point.x) || !std::isfinite(point.y)) {
          throw std::runtime_error(job.path + ": the geotransform is not finite; correct it");
        }
        cloud.points.push_back(point);
      }
      job.hand_over_if_full(cloud);
    }
    report(job.progress, (row + 1.0) / rows);
  }
  if (holes > 0) cloud.notes.push_back("cells with no value: " + std::to_string(holes));
  if (to_map[2] == 0 && to_map[4] == 0 && to_map[1] != 0 && to_map[5] != 0) {
    const double top = std::max(to_map[3], to_map[3] + rows * to_map[5]);
    cloud.grid = Grid{to_map[0], top, to_map[1], -std::abs(to_map[5]), columns, rows};
  }
  return cloud;
}

}  // namespace nlpum::plugin
