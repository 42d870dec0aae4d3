// SPDX-License-Identifier: MIT
#include "job/destination.hpp"

#include <cpl_string.h>
#include <cpl_vsi.h>

#include <algorithm>
#include <stdexcept>

#include "job/request_files.hpp"
#include "read/las/las_reader.hpp"
#include "read/source.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

Dataset try_to_open(const std::string& path, unsigned kind) {
  register_all_drivers();
  const ErrorTrap ignored;
  return Dataset(GDALOpenEx(path.c_str(), kind, nullptr, nullptr, nullptr));
}

bool is_added_to(const WriteOptions& options) {
  CPLStringList list;
  for (const std::string& option : options.creation_options) list.AddString(option.c_str());
  return list.FetchBool("APPEND_SUBDATASET", false);
}

bool looks_like_source(const Request& request) {
  const std::string& path = request.destination;
  const std::string extension = extension_of(path);
  const auto is_alike = [&](const std::string& source) {
    return extension_of(source) == extension;
  };
  const bool has_several = !request.more_sources.empty();
  const bool ends_a_series = is_alike(has_several ? request.more_sources.back() : request.source);
  if (has_several && ends_a_series) return true;
  if (extension == "tif" || extension == "tiff") return false;  // Spares loading every driver.
  if (is_las(path)) return true;

  if (const Dataset raster = try_to_open(path, GDAL_OF_RASTER)) {
    // Points on a lattice cannot be told from an earlier raster in this format.
    if (EQUAL(GDALGetDriverShortName(GDALGetDatasetDriver(raster.get())), "XYZ")) {
      return has_several || ends_a_series;
    }
  } else if (ends_a_series || has_text_extension(path) || extension == "asc" ||
             extension == "dat") {
    return true;
  }
  const Dataset vector = try_to_open(path, GDAL_OF_VECTOR);
  return vector && GDALDatasetGetLayerCount(vector.get()) > 0;
}

}  // namespace

void protect_inputs(const Request& request) {
  const std::string& path = request.destination;
  for (const std::string& input : input_paths(request)) refuse_to_replace(input, path);

  VSIStatBufL status;
  if (VSIStatL(path.c_str(), &status) != 0 || !VSI_ISREG(status.st_mode) || status.st_size == 0) {
    return;
  }
  if (!is_added_to(request.write) && looks_like_source(request)) {
    throw std::invalid_argument(path + " is the last name, so it would be replaced, but it looks " +
                                "like a source; add DEST after it, or delete it if it is DEST");
  }
}

}  // namespace nlpum::plugin
