// SPDX-License-Identifier: MIT
#include "read/open.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>

#include <stdexcept>

#include "read/las/las_reader.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

/// In lower case, and cut short if it is very long. Empty if the file cannot be read.
std::string first_line(const std::string& path) {
  constexpr std::size_t kMostBytes = 1 << 16;
  std::string text(kMostBytes, '\0');
  VSILFILE* file = VSIFOpenL(path.c_str(), "rb");
  if (file == nullptr) return {};
  text.resize(VSIFReadL(text.data(), 1, text.size(), file));
  VSIFCloseL(file);
  return lower_case(without_byte_order_mark(text.substr(0, text.find_first_of("\r\n"))));
}

/// OGR finds geometry in a CSV file through a WKT column, or through the types in a .csvt file.
bool is_csv_with_geometry(const std::string& path) {
  const CPLStringList names(CSLTokenizeString2(first_line(path).c_str(), ",;\t",
                                               CSLT_HONOURSTRINGS | CSLT_STRIPLEADSPACES));
  for (int i = 0; i < names.size(); ++i) {
    if (trimmed(names[i]) == "wkt" || STARTS_WITH(names[i], "_wkt")) return true;
  }
  const std::string types = first_line(CPLResetExtension(path.c_str(), "csvt"));
  return types.find("coordx") != std::string::npos || types.find("point(") != std::string::npos ||
         types.find("wkt") != std::string::npos;
}

bool is_plain_text(const std::string& path) {
  const std::string extension = extension_of(path);
  if (extension == "csv") return !is_csv_with_geometry(path);
  // ArcGIS gives its ASCII grids this extension.
  if (extension == "txt") return !first_line(path).starts_with("ncols ");
  return has_text_extension(path);
}

/// Only OGR can run a query, so text goes to its CSV driver.
Dataset open_text_as_table(const ReadJob& job) {
  std::vector<std::string> options = job.options.open_options;
  if (options.empty()) {
    options = {"AUTODETECT_TYPE=YES", "AUTODETECT_SIZE_LIMIT=0"};
    if (first_line(job.path).find_first_of(",;\t") == std::string::npos) {
      options.emplace_back("MERGE_SEPARATOR=YES");
    }
  }
  Dataset table = open_vector("CSV:" + job.path, options);
  if (!table) throw std::runtime_error("cannot open " + job.path + " as a table for OGR");
  return table;
}

OpenSource owned(SourceKind kind, Dataset dataset) {
  GDALDatasetH handle = dataset.get();
  return {kind, handle, std::move(dataset)};
}

OpenSource open_path(const ReadJob& job) {
  const ReadOptions& options = job.options;
  const bool needs_ogr =
      !options.sql.empty() || !options.where.empty() || !options.open_options.empty();
  VSIStatBufL status;
  const bool exists = VSIStatExL(job.path.c_str(), &status, VSI_STAT_NATURE_FLAG) == 0;
  const bool is_file = exists && !VSI_ISDIR(status.st_mode);
  // A pipe can be read only once, so no driver may sniff it.
  if (is_pipe(job.path)) {
    if (!needs_ogr) return {SourceKind::kText};
    throw std::runtime_error("-sql, -where and -oo cannot read the pipe " + job.path +
                             "; save it to a file");
  }
  if (is_file && is_las(job.path)) return {SourceKind::kLidar};
  if (!is_file || !is_plain_text(job.path)) {
    Dataset vector = open_vector(job.path, options.open_options);
    if (!vector || GDALDatasetGetLayerCount(vector.get()) == 0) {
      if (Dataset raster = open_raster(job.path, options.open_options)) {
        return owned(SourceKind::kRaster, std::move(raster));
      }
    }
    if (vector) return owned(SourceKind::kVector, std::move(vector));
  }
  if (is_file) {
    return needs_ogr ? owned(SourceKind::kVector, open_text_as_table(job))
                     : OpenSource{SourceKind::kText};
  }
  throw std::runtime_error("cannot open " + job.path +
                           (exists ? ": it is a folder with no vector data" : ": no such file"));
}

}  // namespace

OpenSource open_source(const ReadJob& job) {
  if (job.dataset == nullptr) return open_path(job);
  const bool is_raster =
      GDALDatasetGetLayerCount(job.dataset) == 0 && GDALGetRasterCount(job.dataset) > 0;
  return {is_raster ? SourceKind::kRaster : SourceKind::kVector, job.dataset};
}

bool is_pipe(const std::string& path) {
  VSIStatBufL status;
  return path == "-" || (VSIStatExL(path.c_str(), &status, VSI_STAT_NATURE_FLAG) == 0 &&
                         !VSI_ISDIR(status.st_mode) && !VSI_ISREG(status.st_mode));
}

}  // namespace nlpum::plugin
