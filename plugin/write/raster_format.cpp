// SPDX-License-Identifier: MIT
#include "write/raster_format.hpp"

#include <cpl_string.h>
#include <gdal_frmts.h>

#include <algorithm>
#include <stdexcept>

#include "support/gdal.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

std::string property(GDALDriverH driver, const char* name) {
  const char* value = GDALGetMetadataItem(driver, name, nullptr);
  return value == nullptr ? "" : value;
}

bool writes_rasters(GDALDriverH driver) {
  // A VRT accepts a new raster, but holds no cells.
  return !is_named(driver, "VRT") && !property(driver, GDAL_DCAP_RASTER).empty() &&
         (writes_tiles(driver) || !property(driver, GDAL_DCAP_CREATECOPY).empty());
}

GDALDriverH driver_for_extension(const std::string& extension, const std::string& path) {
  std::vector<std::string> names;
  for (int i = 0; i < GDALGetDriverCount(); ++i) {
    GDALDriverH driver = GDALGetDriver(i);
    const auto extensions = split(lower_case(property(driver, GDAL_DMD_EXTENSIONS)), ' ');
    // GDAL's own programs, too, pass over GMT in favour of netCDF.
    if (std::ranges::count(extensions, extension) > 0 && writes_rasters(driver) &&
        !is_named(driver, "GMT")) {
      names.emplace_back(GDALGetDriverShortName(driver));
    }
  }
  // Older versions of GDAL list no extension for Zarr.
  if (names.empty() && extension == "zarr" && GDALGetDriverByName("Zarr") != nullptr)
    names = {"Zarr"};
  if (names.empty()) {
    throw std::invalid_argument("no driver writes cells to ." + extension + " files; end " + path +
                                " in .tif, or name a driver with -of");
  }
  // MiraMon's driver came in GDAL 3.13, when .img had long meant HFA.
  if (names.size() > 1) std::erase(names, "MiraMonRaster");
  if (names.size() > 1) {
    warn("." + extension + " may mean " + join(names) + "; without -of, it is " + names[0]);
  }
  return GDALGetDriverByName(names[0].c_str());
}

}  // namespace

GDALDriverH find_driver(const std::string& format, const std::string& path) {
  const std::string extension = extension_of(path);
  GDALRegister_GTiff();
  if (format.empty() ? extension.empty() || extension == "tif" || extension == "tiff"
                     : lower_case(format) == "gtiff") {
    return GDALGetDriverByName("GTiff");
  }

  register_all_drivers();
  if (format.empty()) return driver_for_extension(extension, path);
  GDALDriverH driver = GDALGetDriverByName(format.c_str());
  if (driver != nullptr && writes_rasters(driver)) return driver;
  throw std::invalid_argument(
      "-of: " + in_quotes(format) +
      (driver == nullptr
           ? " is not a GDAL driver; --formats lists them"
           : " cannot store cells; write a GeoTIFF, which gdal_translate can convert"));
}

bool is_named(GDALDriverH driver, const char* name) {
  return EQUAL(GDALGetDriverShortName(driver), name);
}

std::string usual_extension(GDALDriverH driver) {
  if (is_named(driver, "COG")) return "tif";
  const std::string first = split(property(driver, GDAL_DMD_EXTENSIONS), ' ')[0];
  return first.empty() ? lower_case(GDALGetDriverShortName(driver)) : first;
}

bool writes_tiles(GDALDriverH driver) {
  // These turn nodata into Surfer's own blank only when they copy.
  return !property(driver, GDAL_DCAP_CREATE).empty() && !is_named(driver, "GSBG") &&
         !is_named(driver, "GS7BG");
}

std::string type_advice(GDALDriverH driver, GDALDataType type) {
  const std::string listed = property(driver, GDAL_DMD_CREATIONDATATYPES);
  const std::vector<std::string> names = split(listed, ' ');
  if (listed.empty() || std::ranges::count(names, GDALGetDataTypeName(type)) > 0) return {};
  return " (give -ot with one of: " + join(names) + ")";
}

bool is_added_to(const WriteOptions& options) {
  CPLStringList list;
  for (const std::string& option : options.creation_options) list.AddString(option.c_str());
  return list.FetchBool("APPEND_SUBDATASET", false);
}

}  // namespace nlpum::plugin
