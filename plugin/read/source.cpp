// SPDX-License-Identifier: MIT
#include "read/source.hpp"

#include <cpl_conv.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "read/block_reader.hpp"
#include "read/text_layout.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::array<std::string_view, 4> kTextExtensions{"xyz", "txt", "csv", "tsv"};

/// OGR finds geometry in a CSV file through a WKT column, or through the types in a .csvt file.
bool is_csv_with_geometry(const std::string& path) {
  BlockReader reader(path);
  std::vector<char> buffer;
  const std::string_view block = reader.next(buffer);
  const std::string first_line = lower_case(block.substr(0, block.find('\n')));
  for (const std::string& name : column_names(first_line)) {
    if (name == "wkt" || name.starts_with("_wkt")) return true;
  }
  const std::string types_path = CPLResetExtension(path.c_str(), "csvt");
  VSIStatBufL status;
  if (VSIStatL(types_path.c_str(), &status) != 0) return false;
  const std::string types = lower_case(BlockReader(types_path).next(buffer));
  return types.find("coordx") != std::string::npos || types.find("point(") != std::string::npos ||
         types.find("wkt") != std::string::npos;
}

PointCloud read_any(const ReadJob& job) {
  const std::string extension = extension_of(job.path);
  VSIStatBufL status;
  const bool exists = VSIStatExL(job.path.c_str(), &status, VSI_STAT_NATURE_FLAG) == 0;
  const bool is_file = exists && !VSI_ISDIR(status.st_mode);
  // A pipe can be read only once, so no driver may sniff it.
  if (is_file && !VSI_ISREG(status.st_mode)) return read_text(job);
  if (is_file && std::ranges::count(kTextExtensions, extension) > 0 &&
      !(extension == "csv" && is_csv_with_geometry(job.path))) {
    return read_text(job);
  }

  register_all_drivers();
  Dataset dataset;
  {
    const ErrorTrap trap;
    dataset.reset(GDALOpenEx(job.path.c_str(), GDAL_OF_VECTOR, nullptr, nullptr, nullptr));
    if (!dataset) trap.check("cannot open " + job.path);
  }
  if (dataset) return read_layer(dataset.get(), job);
  if (is_file) return read_text(job);
  throw std::runtime_error("cannot open " + job.path +
                           (exists ? ": it is a folder with no vector data" : ": no such file"));
}

}  // namespace

PointCloud read_source(const ReadJob& job) {
  PointCloud cloud = read_any(job);
  if (cloud.without_value > 0) {
    warn(job.path + ": points skipped for an empty, null or NaN value: " +
         std::to_string(cloud.without_value));
  }
  if (cloud.without_geometry > 0) {
    warn(job.path + ": features skipped for an empty or missing geometry: " +
         std::to_string(cloud.without_geometry));
  }
  if (cloud.points.empty()) throw std::runtime_error(job.path + " holds no points to grid");
  return cloud;
}

}  // namespace nlpum::plugin
