// SPDX-License-Identifier: MIT
#include "read/gdal/dataset_reader.hpp"

#include <cpl_string.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <stdexcept>

namespace nlpum::plugin {
namespace {

/// A layer in degrees is not filtered, since its longitudes may differ from the box's by 360.
bool can_filter(OGRLayerH layer) {
  OGRSpatialReferenceH crs = OGR_L_GetSpatialRef(layer);
  return OGR_L_GetGeomType(layer) != wkbNone && (crs == nullptr || OSRIsGeographic(crs) == 0) &&
         !has_swapped_axes(crs);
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

void read_layers(GDALDatasetH dataset, const ReadJob& job) {
  const std::optional<Rectangle>& box = job.wanted;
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

bool has_driver(GDALDatasetH dataset, const char* name) {
  GDALDriverH driver = GDALGetDatasetDriver(dataset);
  return driver != nullptr && EQUAL(GDALGetDriverShortName(driver), name);
}

/// GDAL shows a GPX file as five layers, and keeps the heights in a field.
ReadJob with_gpx_defaults(GDALDatasetH dataset, ReadJob job) {
  if (!has_driver(dataset, "GPX") || !job.options.sql.empty()) return job;
  ReadOptions& options = job.options;
  if (options.layers.empty()) {
    options.sql =
        "SELECT * FROM waypoints UNION ALL SELECT * FROM route_points UNION ALL SELECT * FROM "
        "track_points";
  }
  const auto has_heights = [](const std::string& layer) {
    return layer != "routes" && layer != "tracks";
  };
  if (options.z_field.empty() && options.columns.empty() &&
      std::ranges::all_of(options.layers, has_heights)) {
    options.z_field = "ele";
  }
  return job;
}

std::vector<std::string> files_of(GDALDatasetH dataset) {
  const CPLStringList files(GDALGetFileList(dataset));
  return {files.List(), files.List() + files.size()};
}

class VectorReader final : public Reader {
 public:
  VectorReader(GDALDatasetH dataset, Dataset owner) : dataset_(dataset), owner_(std::move(owner)) {}

  [[nodiscard]] Supports supports() const override { return {.queries = true, .fields = true}; }
  [[nodiscard]] std::vector<std::string> files() const override { return files_of(dataset_); }

  SourcePlan plan(const ReadJob& job) override {
    SourcePlan plan = Reader::plan(job);
    for (const auto& [band, selection] : selections(with_gpx_defaults(dataset_, job).options)) {
      if (!plan.crs_wkt.empty()) break;
      plan.crs_wkt = layer_crs(VectorLayer(dataset_, job.path, selection).get());
    }
    return plan;
  }

  void read(const ReadJob& job) override {
    if (job.options.decimal != Decimal::kAuto && has_driver(dataset_, "CSV")) {
      throw std::invalid_argument("-decimal cannot be used on " + job.path +
                                  ", which OGR reads for its geometry or for -sql, -where or -oo; "
                                  "save it with decimal points");
    }
    read_layers(dataset_, with_gpx_defaults(dataset_, job));
  }

 private:
  GDALDatasetH dataset_;
  Dataset owner_;
};

class RasterReader final : public SingleLayerReader {
 public:
  RasterReader(GDALDatasetH dataset, Dataset owner) : dataset_(dataset), owner_(std::move(owner)) {}

  [[nodiscard]] std::vector<std::string> files() const override { return files_of(dataset_); }

  SourcePlan plan(const ReadJob& job) override { return plan_raster(dataset_, job); }

 private:
  SourcePoints read_points(const ReadJob& job) override { return read_raster(dataset_, job); }

  GDALDatasetH dataset_;
  Dataset owner_;
};

}  // namespace

std::unique_ptr<Reader> dataset_reader(GDALDatasetH dataset, Dataset owner) {
  if (GDALDatasetGetLayerCount(dataset) == 0 && GDALGetRasterCount(dataset) > 0) {
    return std::make_unique<RasterReader>(dataset, std::move(owner));
  }
  return std::make_unique<VectorReader>(dataset, std::move(owner));
}

std::unique_ptr<Reader> open_with_gdal(const ReadJob& job) {
  Dataset vector = open_vector(job.path, job.options.open_options);
  if (!vector || GDALDatasetGetLayerCount(vector.get()) == 0) {
    if (Dataset raster = open_raster(job.path, job.options.open_options)) {
      GDALDatasetH handle = raster.get();
      return std::make_unique<RasterReader>(handle, std::move(raster));
    }
  }
  GDALDatasetH handle = vector.get();
  return vector ? std::make_unique<VectorReader>(handle, std::move(vector)) : nullptr;
}

}  // namespace nlpum::plugin
