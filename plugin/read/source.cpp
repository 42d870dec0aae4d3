// SPDX-License-Identifier: MIT
#include "read/source.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "read/las/las_reader.hpp"
#include "read/open.hpp"
#include "read/text/input_splits.hpp"
#include "read/text/reader.hpp"
#include "support/paths.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

/// A filter that did nothing would let the wrong points through unseen.
void check_filters(SourceKind kind, const ReadJob& job) {
  const ReadOptions& options = job.options;
  if (kind != SourceKind::kVector && !(options.sql + options.where).empty()) {
    throw std::invalid_argument("-sql and -where cannot filter " + job.path + "; use " +
                                (kind == SourceKind::kLidar ? "-class or -returns" : "-srcnodata"));
  }
  if (!options.noise_field.empty() && (kind == SourceKind::kLidar || kind == SourceKind::kRaster)) {
    throw std::invalid_argument(job.path +
                                " has no fields for -noise_field to name; give noise= in -a");
  }
  if (kind != SourceKind::kLidar &&
      (!options.classes.empty() || options.returns != Returns::kAll)) {
    warn(job.path + " is not a LAS file, so -class and -returns keep all its points");
  }
}

/// Longitudes may be a turn away from the box that wants them.
bool can_filter(OGRLayerH layer) {
  OGRSpatialReferenceH crs = OGR_L_GetSpatialRef(layer);
  return OGR_L_GetGeomType(layer) != wkbNone && (crs == nullptr || OSRIsGeographic(crs) == 0);
}

/// Each band's number and selection. As in gdal_grid, a layer's CRS goes before that of a query,
/// so the query is read last.
std::vector<std::pair<std::size_t, Selection>> selections(const ReadOptions& options) {
  std::vector<std::pair<std::size_t, Selection>> bands;
  const std::size_t first_layer = options.band_count() - options.layers.size();
  for (const std::string& name : options.layers) {
    bands.emplace_back(first_layer + bands.size(), Selection{name, "", options.where});
  }
  if (first_layer > 0) bands.emplace_back(0, Selection{"", options.sql, options.where});
  return bands;
}

void read_layers(GDALDatasetH dataset, const ReadJob& job, const std::optional<Rectangle>& box) {
  const auto bands = selections(job.options);
  for (std::size_t i = 0; i < bands.size(); ++i) {
    const Selection& selection = bands[i].second;
    const VectorLayer layer(dataset, job.path, selection);
    // This only lets an index skip features. A caller's own layer keeps the filter that it has.
    if (box && job.dataset == nullptr && selection.sql.empty() && can_filter(layer.get())) {
      OGR_L_SetSpatialFilterRect(layer.get(), box->x_min, box->y_min, box->x_max, box->y_max);
    }
    ReadJob part = job;
    part.progress = part_of(job.progress, i, bands.size());
    part.keep = [&](std::size_t /*band*/, SourcePoints& cloud) { job.keep(bands[i].first, cloud); };
    SourcePoints rest = read_layer(layer, part);
    part.keep(0, rest);
  }
}

bool is_csv(GDALDatasetH dataset) {
  GDALDriverH driver = GDALGetDatasetDriver(dataset);
  return driver != nullptr && EQUAL(GDALGetDriverShortName(driver), "CSV");
}

}  // namespace

SourcePlan plan_source(const ReadJob& job) {
  constexpr std::uint64_t kBytesPerLine = 28;
  const OpenSource opened = open_source(job);
  if (opened.kind == SourceKind::kText)
    return {"", split_text(job.path, job.most_points * kBytesPerLine)};
  if (opened.kind == SourceKind::kLidar) return plan_las(job);
  SourcePlan plan{"", {InputSplit{}}};
  if (opened.kind == SourceKind::kRaster) {
    plan.crs_wkt = crs_to_wkt(GDALGetSpatialRef(opened.dataset));
    return plan;
  }
  for (const auto& [band, selection] : selections(job.options)) {
    if (plan.crs_wkt.empty())
      plan.crs_wkt = layer_crs(VectorLayer(opened.dataset, job.path, selection).get());
  }
  return plan;
}

void read_source(const ReadJob& job, const std::optional<Rectangle>& wanted) {
  const OpenSource opened = open_source(job);
  check_filters(opened.kind, job);
  GDALDatasetH dataset = opened.dataset;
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
  if (opened.kind == SourceKind::kVector) return read_layers(dataset, job, wanted);

  // Such a source has one layer, which -l may name several times.
  ReadJob only = job;
  only.keep = [&](std::size_t /*band*/, SourcePoints& cloud) {
    for (std::size_t band = 1; band < job.options.band_count(); ++band) {
      SourcePoints copy = cloud;
      job.keep(band, copy);
    }
    job.keep(0, cloud);
  };
  SourcePoints rest = opened.kind == SourceKind::kRaster  ? read_raster(dataset, only)
                      : opened.kind == SourceKind::kLidar ? read_las(only)
                                                          : read_text(only);
  only.keep(0, rest);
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
