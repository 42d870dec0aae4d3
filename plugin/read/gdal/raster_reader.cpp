// SPDX-License-Identifier: MIT
#include <cpl_string.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "read/gdal/dataset_reader.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr double kMostCells = 1e10;
constexpr int kMostPerRead = 1 << 16;

GDALRasterBandH choose_band(GDALDatasetH raster, const ReadJob& job) {
  const int count = GDALGetRasterCount(raster);
  if (count == 0) {
    const char* part = GDALGetMetadataItem(raster, "SUBDATASET_1_NAME", "SUBDATASETS");
    throw std::runtime_error(job.path + " has no band" +
                             (part != nullptr ? std::string("; name a part, as in ") + part : ""));
  }
  const std::string& wanted = job.options.z_field;
  if (count == 1) return GDALGetRasterBand(raster, 1);
  for (int i = 1; i <= count && !wanted.empty(); ++i) {
    GDALRasterBandH band = GDALGetRasterBand(raster, i);
    if (wanted == std::to_string(i) || EQUAL(wanted.c_str(), GDALGetDescription(band))) return band;
  }
  throw std::runtime_error(job.path + " has " + std::to_string(count) +
                           " bands; give -zfield with the number or the description of one");
}

}  // namespace

Dataset open_raster(const std::string& path, const std::vector<std::string>& open_options) {
  register_all_drivers();
  CPLStringList drivers;
  for (int i = 0; i < GDALGetDriverCount(); ++i) {
    const char* name = GDALGetDriverShortName(GDALGetDriver(i));
    if (!EQUAL(name, "XYZ")) drivers.AddString(name);
  }
  CPLStringList list;
  for (const std::string& option : open_options) list.AddString(option.c_str());
  const ErrorTrap trap;
  Dataset raster(GDALOpenEx(path.c_str(), GDAL_OF_RASTER, drivers.List(), list.List(), nullptr));
  if (!raster) trap.check("cannot open " + path);
  return raster;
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
  const double scale = GDALGetRasterScale(band, nullptr);
  const double offset = GDALGetRasterOffset(band, nullptr);

  SourcePoints cloud;
  cloud.crs_wkt = crs_to_wkt(GDALGetSpatialRef(raster));
  const ErrorTrap trap;
  const std::string failure = "cannot read " + job.path;
  std::vector<double> values(std::min(columns, kMostPerRead));
  std::vector<GByte> is_valid(values.size());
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
      for (int i = 0; i < count; ++i) {
        Point point{.z = values[i] * scale + offset};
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
