// SPDX-License-Identifier: MIT
#include "read/source.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <stdexcept>

#include "read/area.hpp"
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

/// Only OGR can run a query, so text goes to its CSV driver.
Dataset open_text_as_table(const ReadJob& job) {
  std::vector<std::string> options = job.options.open_options;
  if (options.empty()) {
    options = {"AUTODETECT_TYPE=YES", "AUTODETECT_SIZE_LIMIT=0"};
    std::vector<char> buffer;
    const std::string_view block = BlockReader(job.path).next(buffer);
    if (block.substr(0, block.find('\n')).find_first_of(",;\t") == std::string_view::npos) {
      options.emplace_back("MERGE_SEPARATOR=YES");
    }
  }
  Dataset table = open_vector("CSV:" + job.path, options);
  if (!table) throw std::runtime_error("cannot open " + job.path + " as a table for OGR");
  return table;
}

/// Null for a source that the text reader should take.
Dataset open_source(const ReadJob& job) {
  const ReadOptions& options = job.options;
  const bool needs_ogr =
      !options.sql.empty() || !options.where.empty() || !options.open_options.empty();
  const std::string extension = extension_of(job.path);
  VSIStatBufL status;
  const bool exists = VSIStatExL(job.path.c_str(), &status, VSI_STAT_NATURE_FLAG) == 0;
  const bool is_file = exists && !VSI_ISDIR(status.st_mode);
  // A pipe can be read only once, so no driver may sniff it.
  if (is_file && !VSI_ISREG(status.st_mode)) {
    if (!needs_ogr) return nullptr;
    throw std::runtime_error("-sql, -where and -oo cannot read the pipe " + job.path +
                             "; save it to a file");
  }
  const bool is_text = is_file && std::ranges::count(kTextExtensions, extension) > 0 &&
                       !(extension == "csv" && is_csv_with_geometry(job.path));
  if (!is_text) {
    if (Dataset dataset = open_vector(job.path, options.open_options)) return dataset;
  }
  if (is_file) return needs_ogr ? open_text_as_table(job) : nullptr;
  throw std::runtime_error("cannot open " + job.path +
                           (exists ? ": it is a folder with no vector data" : ": no such file"));
}

std::vector<PointCloud> read_dataset(GDALDatasetH dataset, const ReadJob& job, const Area& area) {
  if (!job.destination.empty()) {
    const CPLStringList files(GDALGetFileList(dataset));
    for (int i = 0; i < files.size(); ++i) refuse_to_replace(files[i], job.destination);
  }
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
    const std::optional<Rectangle>& box = area.bounds();
    if (box && job.dataset == nullptr && band.sql.empty() &&
        OGR_L_GetGeomType(layer.get()) != wkbNone) {
      OGR_L_SetSpatialFilterRect(layer.get(), box->x_min, box->y_min, box->x_max, box->y_max);
    }
    clouds.push_back(read_layer(layer, part));
  }
  return clouds;
}

void clip_and_scale(const std::string& name, const ReadOptions& options, const Area& area,
                    PointCloud& cloud) {
  if (cloud.without_value > 0) {
    warn(name + ": points skipped for an empty, null or NaN value: " +
         std::to_string(cloud.without_value));
  }
  if (cloud.without_geometry > 0) {
    warn(name + ": features skipped for an empty or missing geometry: " +
         std::to_string(cloud.without_geometry));
  }
  if (cloud.bad_lines > 0) {
    warn(name + ": unreadable records skipped: " + std::to_string(cloud.bad_lines) +
         (cloud.first_failure.empty() ? "" : "; the first is " + cloud.first_failure));
  }
  area.remove_outside(cloud.points);
  if (cloud.points.empty()) {
    const bool is_filtered = area.bounds() || !options.where.empty() || !options.sql.empty();
    throw std::runtime_error(name + " holds no points to grid" +
                             (is_filtered ? "; check -sql, -where, -spat and -clipsrc" : ""));
  }
  if (options.z_increase == 0 && options.z_multiply == 1) return;
  for (Point& point : cloud.points) {
    point.z = (point.z + options.z_increase) * options.z_multiply;
    if (!std::isfinite(point.z)) {
      throw std::runtime_error(name + ": a value overflows; lower -z_increase or -z_multiply");
    }
  }
}

}  // namespace

std::vector<PointCloud> read_source(const ReadJob& job) {
  const Area area(job.options);
  const Dataset opened = job.dataset == nullptr ? open_source(job) : nullptr;
  std::vector<PointCloud> clouds;
  if (GDALDatasetH dataset = opened ? opened.get() : job.dataset) {
    clouds = read_dataset(dataset, job, area);
  } else {
    clouds.push_back(read_text(job));
    while (clouds.size() < job.options.layers.size()) clouds.push_back(clouds[0]);
  }
  for (PointCloud& cloud : clouds) {
    clip_and_scale(clouds.size() > 1 ? job.path + ", layer " + cloud.name : job.path, job.options,
                   area, cloud);
  }
  return clouds;
}

PointCloud take_points(std::vector<Point> points, const ReadOptions& options) {
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!std::isfinite(points[i].x) || !std::isfinite(points[i].y) || std::isinf(points[i].z)) {
      throw std::invalid_argument("point " + std::to_string(i) +
                                  " is not finite; correct or remove it");
    }
  }
  PointCloud cloud;
  cloud.without_value =
      std::erase_if(points, [](const Point& point) { return std::isnan(point.z); });
  cloud.points = std::move(points);
  clip_and_scale("the input", options, Area(options), cloud);
  return cloud;
}

void refuse_to_replace(const std::string& input, const std::string& destination) {
  std::error_code not_both_on_disk;
  if (!input.empty() &&
      (input == destination || std::filesystem::equivalent(input, destination, not_both_on_disk))) {
    throw std::invalid_argument(destination +
                                " is both SOURCE and DEST; give the raster another name");
  }
}

}  // namespace nlpum::plugin
