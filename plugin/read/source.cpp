// SPDX-License-Identifier: MIT
#include "read/source.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "read/las/las_reader.hpp"
#include "support/paths.hpp"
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
  const std::size_t start = text.starts_with("\xEF\xBB\xBF") ? 3 : 0;
  return lower_case(text.substr(start, text.find_first_of("\r\n") - start));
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

enum class Kind { kText, kLidar, kVector, kRaster };

struct Opened {
  Kind kind;
  Dataset dataset{};
};

Opened open_source(const ReadJob& job) {
  const ReadOptions& options = job.options;
  const bool needs_ogr =
      !options.sql.empty() || !options.where.empty() || !options.open_options.empty();
  VSIStatBufL status;
  const bool exists = VSIStatExL(job.path.c_str(), &status, VSI_STAT_NATURE_FLAG) == 0;
  const bool is_file = exists && !VSI_ISDIR(status.st_mode);
  // A pipe can be read only once, so no driver may sniff it.
  if (job.path == "-" || (is_file && !VSI_ISREG(status.st_mode))) {
    if (!needs_ogr) return {Kind::kText};
    throw std::runtime_error("-sql, -where and -oo cannot read the pipe " + job.path +
                             "; save it to a file");
  }
  if (is_file && is_las(job.path)) return {Kind::kLidar};
  if (!is_file || !is_plain_text(job.path)) {
    Dataset vector = open_vector(job.path, options.open_options);
    if (!vector || GDALDatasetGetLayerCount(vector.get()) == 0) {
      if (Dataset raster = open_raster(job.path, options.open_options)) {
        return {Kind::kRaster, std::move(raster)};
      }
    }
    if (vector) return {Kind::kVector, std::move(vector)};
  }
  if (is_file) {
    return needs_ogr ? Opened{Kind::kVector, open_text_as_table(job)} : Opened{Kind::kText};
  }
  throw std::runtime_error("cannot open " + job.path +
                           (exists ? ": it is a folder with no vector data" : ": no such file"));
}

/// A filter that did nothing would let the wrong points through unseen.
void check_filters(Kind kind, const ReadJob& job) {
  const ReadOptions& options = job.options;
  if (kind != Kind::kVector && !(options.sql + options.where).empty()) {
    throw std::invalid_argument("-sql and -where cannot filter " + job.path + "; use " +
                                (kind == Kind::kLidar ? "-class or -returns" : "-srcnodata"));
  }
  if (!options.noise_field.empty() && (kind == Kind::kLidar || kind == Kind::kRaster)) {
    throw std::invalid_argument(job.path +
                                " has no fields for -noise_field to name; give noise= in -a");
  }
  if (kind != Kind::kLidar && (!options.classes.empty() || options.returns != Returns::kAll)) {
    warn(job.path + " is not a LAS file, so -class and -returns keep all its points");
  }
}

/// Longitudes may be a turn away from the box that wants them.
bool can_filter(OGRLayerH layer) {
  OGRSpatialReferenceH crs = OGR_L_GetSpatialRef(layer);
  return OGR_L_GetGeomType(layer) != wkbNone && (crs == nullptr || OSRIsGeographic(crs) == 0);
}

std::vector<PointCloud> read_layers(GDALDatasetH dataset, const ReadJob& job,
                                    const std::optional<Rectangle>& box) {
  const ReadOptions& options = job.options;
  std::vector<Selection> bands;
  if (!options.sql.empty() || options.layers.empty())
    bands.push_back({"", options.sql, options.where});
  for (const std::string& name : options.layers) bands.push_back({name, "", options.where});

  std::vector<PointCloud> clouds;
  ReadJob part = job;
  part.progress = [&](double done) {
    return !job.progress || job.progress((static_cast<double>(clouds.size()) + done) /
                                         static_cast<double>(bands.size()));
  };
  for (const Selection& band : bands) {
    const Layer layer(dataset, job.path, band);
    // This only lets an index skip features. A caller's own layer keeps the filter that it has.
    if (box && job.dataset == nullptr && band.sql.empty() && can_filter(layer.get())) {
      OGR_L_SetSpatialFilterRect(layer.get(), box->x_min, box->y_min, box->x_max, box->y_max);
    }
    clouds.push_back(read_layer(layer, part));
  }
  return clouds;
}

Kind kind_of(GDALDatasetH dataset) {
  const bool is_raster = GDALDatasetGetLayerCount(dataset) == 0 && GDALGetRasterCount(dataset) > 0;
  return is_raster ? Kind::kRaster : Kind::kVector;
}

bool is_csv(GDALDatasetH dataset) {
  GDALDriverH driver = GDALGetDatasetDriver(dataset);
  return driver != nullptr && EQUAL(GDALGetDriverShortName(driver), "CSV");
}

}  // namespace

std::vector<PointCloud> read_source(const ReadJob& job, const std::optional<Rectangle>& wanted) {
  const Opened opened = job.dataset == nullptr ? open_source(job) : Opened{kind_of(job.dataset)};
  check_filters(opened.kind, job);
  GDALDatasetH dataset = opened.dataset ? opened.dataset.get() : job.dataset;
  if (dataset != nullptr && !(job.destination.empty() && job.side_files.empty())) {
    const CPLStringList files(GDALGetFileList(dataset));
    for (int i = 0; i < files.size(); ++i) {
      refuse_to_replace(files[i], job.destination);
      for (const std::string& path : job.side_files) {
        if (!is_same_file(files[i], path)) continue;
        throw std::invalid_argument(path + " is part of the source " + job.path +
                                    "; write to another name");
      }
    }
  }
  if (job.options.decimal != Decimal::kAuto && dataset != nullptr && is_csv(dataset)) {
    throw std::invalid_argument("-decimal cannot be used on " + job.path +
                                ", which OGR reads for its geometry or for -sql, -where or -oo; "
                                "save it with decimal points");
  }
  if (opened.kind == Kind::kVector) return read_layers(dataset, job, wanted);

  std::vector<PointCloud> clouds;
  if (opened.kind == Kind::kRaster) {
    clouds.push_back(read_raster(dataset, job));
  } else {
    clouds.push_back(opened.kind == Kind::kLidar ? read_las(job) : read_text(job));
  }
  while (clouds.size() < job.options.layers.size()) clouds.push_back(clouds[0]);
  return clouds;
}

bool has_text_extension(const std::string& path) {
  constexpr std::array<std::string_view, 4> kExtensions{"xyz", "txt", "csv", "tsv"};
  const std::string name = extension_of(path) == "gz" ? CPLGetBasename(path.c_str()) : path;
  return std::ranges::count(kExtensions, extension_of(name)) > 0;
}

void refuse_to_replace(const std::string& input, const std::string& destination) {
  if (is_same_file(input, destination)) {
    throw std::invalid_argument(destination +
                                " is both SOURCE and DEST; give the raster another name");
  }
}

}  // namespace nlpum::plugin
