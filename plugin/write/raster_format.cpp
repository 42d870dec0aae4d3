// SPDX-License-Identifier: MIT
#include "write/raster_format.hpp"

#include <gdal_frmts.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "support/gdal.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

std::string property(GDALDriverH driver, const char* name) {
  const char* value = GDALGetMetadataItem(driver, name, nullptr);
  return value == nullptr ? "" : value;
}

bool writes_tiles(GDALDriverH driver) {
  // These two accept a new raster, but put no cells in any file.
  const std::string name = GDALGetDriverShortName(driver);
  return name != "VRT" && name != "MEM" && !property(driver, GDAL_DCAP_RASTER).empty() &&
         !property(driver, GDAL_DCAP_CREATE).empty();
}

GDALDriverH driver_for_extension(const std::string& extension) {
  for (int i = 0; i < GDALGetDriverCount(); ++i) {
    GDALDriverH driver = GDALGetDriver(i);
    const auto extensions = split(lower_case(property(driver, GDAL_DMD_EXTENSIONS)), ' ');
    if (std::ranges::count(extensions, extension) > 0 && writes_tiles(driver)) return driver;
  }
  return nullptr;
}

bool fits(double value, GDALDataType type) {
  type = GDALGetNonComplexDataType(type);
  if (type == GDT_Float32) {
    return !std::isfinite(value) || std::isfinite(static_cast<float>(value));
  }
  if (GDALDataTypeIsInteger(type) == 0) return true;
  const bool is_signed = GDALDataTypeIsSigned(type) != 0;
  const double limit = std::ldexp(1.0, GDALGetDataTypeSizeBits(type) - (is_signed ? 1 : 0));
  return value == std::floor(value) && value < limit && value >= (is_signed ? -limit : 0);
}

}  // namespace

GDALDriverH find_driver(const std::string& format, const std::string& path) {
  const std::string extension = extension_of(path);
  if (format.empty() ? extension.empty() || extension == "tif" || extension == "tiff"
                     : lower_case(format) == "gtiff") {
    GDALRegister_GTiff();
    return GDALGetDriverByName("GTiff");
  }

  register_all_drivers();
  GDALDriverH driver =
      format.empty() ? driver_for_extension(extension) : GDALGetDriverByName(format.c_str());
  if (driver != nullptr && writes_tiles(driver)) return driver;
  if (format.empty()) {
    throw std::invalid_argument("no driver writes ." + extension + " rasters tile by tile; end " +
                                path + " in .tif, or name a driver with -of");
  }
  throw std::invalid_argument(
      "-of: " + in_quotes(format) +
      (driver == nullptr ? " is not a GDAL driver; gdalinfo --formats lists them"
                         : " cannot be written tile by tile; write a GeoTIFF and convert it with "
                           "gdal_translate"));
}

void check_nodata(const WriteOptions& options) {
  if (!options.nodata || fits(*options.nodata, options.type)) return;
  throw std::invalid_argument("nodata=" + to_text(*options.nodata) + " does not fit -ot " +
                              GDALGetDataTypeName(options.type) + "; change one of the two");
}

}  // namespace nlpum::plugin
