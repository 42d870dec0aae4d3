// SPDX-License-Identifier: MIT
#include "read/gdal/dataset_reader.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <gdal_priv.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <stdexcept>

#include "read/common/cf_packing.hpp"
#include "read/drawing/drawing.hpp"
#include "read/text/column_names.hpp"
#include "support/paths.hpp"
#include "support/text.hpp"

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

void read_layers(GDALDatasetH dataset, const Units& units, const ReadJob& job) {
  const std::optional<Rectangle>& box = job.wanted;
  const auto bands = selections(job.options);
  for (std::size_t i = 0; i < bands.size(); ++i) {
    const Selection& selection = bands[i].second;
    const VectorLayer layer(dataset, job.path, selection);
    const bool is_drawn = job.options.columns.empty() && is_drawing(dataset, layer.get());
    // This only lets an index skip features. A caller's own layer keeps the filter that it has.
    if (box && !is_drawn && job.dataset == nullptr && selection.sql.empty() &&
        can_filter(layer.get())) {
      OGR_L_SetSpatialFilterRect(layer.get(), box->x_min, box->y_min, box->x_max, box->y_max);
    }
    const Units declared = units.z_name.empty() ? field_units(layer, job) : units;
    ReadJob part = job;
    part.progress = part_of(job.progress, i, bands.size());
    part.keep = [&](std::size_t /*band*/, SourcePoints& cloud) {
      cloud.units = declared;
      job.keep(bands[i].first, cloud);
    };
    SourcePoints rest = is_drawn ? read_drawing(dataset, layer, part) : read_layer(layer, part);
    part.keep(0, rest);
  }
}

/// GDAL shows a drawing's blocks as a layer. It shows a GPX file as five layers, and keeps the
/// heights in a field.
ReadJob with_format_defaults(GDALDatasetH dataset, ReadJob job) {
  ReadOptions& options = job.options;
  if (!options.sql.empty()) return job;
  if (has_driver(dataset, "DXF") && options.layers.empty()) options.layers = {"entities"};
  if (!has_driver(dataset, "GPX")) return job;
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
  VectorReader(GDALDatasetH dataset, Dataset owner)
      : dataset_(dataset), owner_(std::move(owner)), variables_(variables_of(dataset)) {}

  [[nodiscard]] Supports supports() const override { return {.queries = true, .fields = true}; }
  [[nodiscard]] std::vector<std::string> files() const override { return files_of(dataset_); }

  SourcePlan plan(const ReadJob& job) override {
    SourcePlan plan = Reader::plan(job);
    plan.units = units_of(job);
    const ReadJob whole = with_format_defaults(dataset_, job);
    for (const auto& [band, selection] : selections(whole.options)) {
      if (!plan.crs_wkt.empty() && !plan.units.z_name.empty()) break;
      const VectorLayer layer(dataset_, job.path, selection);
      if (plan.crs_wkt.empty()) plan.crs_wkt = layer_crs(layer.get());
      if (plan.units.z_name.empty()) plan.units = field_units(layer, whole);
    }
    return plan;
  }

  void read(const ReadJob& job) override {
    if (job.options.decimal != Decimal::kAuto && has_driver(dataset_, "CSV")) {
      throw std::invalid_argument("-decimal cannot be used on " + job.path +
                                  ", which OGR reads for its geometry or for -sql, -where or -oo; "
                                  "save it with decimal points");
    }
    const Dataset unpacked = variables_ ? unpacked_layers(dataset_, variables_) : nullptr;
    read_layers(unpacked ? unpacked.get() : dataset_, units_of(job),
                with_format_defaults(dataset_, job));
  }

 private:
  /// A query may compute its values in another unit.
  [[nodiscard]] Units units_of(const ReadJob& job) const {
    const ReadOptions& options = job.options;
    if (!variables_ || options.z_field.empty() || !options.sql.empty() ||
        GDALDatasetGetLayerCount(dataset_) != 1)
      return {};
    const auto variable =
        field_variable(variables_, GDALDatasetGetLayer(dataset_, 0), options.z_field);
    return variable ? units_named(variable->GetUnit()) : Units{};
  }

  GDALDatasetH dataset_;
  Dataset owner_;
  Dataset variables_;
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

/// The name of the grid in a netCDF file of several that -zfield names. Empty if it names none.
std::string named_subdataset(GDALDatasetH raster, const std::string& z_field) {
  const std::vector<std::string> paths = subdatasets_of(raster);
  std::vector<std::string> names = paths;
  for (std::string& name : names) name.erase(0, name.find_last_of(":/") + 1);
  const std::vector<std::size_t> found = columns_named(names, z_field);
  return found.size() == 1 && GDALGetRasterCount(raster) == 0 ? paths[found[0]] : "";
}

}  // namespace

bool has_driver(GDALDatasetH dataset, const char* name) {
  GDALDriverH driver = GDALGetDatasetDriver(dataset);
  return driver != nullptr && EQUAL(GDALGetDriverShortName(driver), name);
}

Dataset variables_of(GDALDatasetH dataset) {
  if (!has_driver(dataset, "netCDF")) return {};
  const std::vector<std::string> files = files_of(dataset);
  return open_netcdf_variables(files.empty() ? containing_file(GDALGetDescription(dataset))
                                             : files[0]);
}

std::unique_ptr<Reader> dataset_reader(GDALDatasetH dataset, Dataset owner) {
  if (GDALDatasetGetLayerCount(dataset) == 0 && GDALGetRasterCount(dataset) > 0) {
    return std::make_unique<RasterReader>(dataset, std::move(owner));
  }
  return std::make_unique<VectorReader>(dataset, std::move(owner));
}

std::unique_ptr<Reader> open_with_gdal(const ReadJob& job) {
  const ReadOptions& options = job.options;
  // A block's place is lost once GDAL has drawn it out.
  const CPLConfigOptionSetter keep_blocks("DXF_INLINE_BLOCKS", "FALSE", true);
  Dataset vector = open_vector(job.path, options.open_options);
  // A BAG's one layer is only a list of the edits to its grid.
  const bool is_bag =
      vector && has_driver(vector.get(), "BAG") && options.layers.empty() && options.sql.empty();
  if (!vector || is_bag || GDALDatasetGetLayerCount(vector.get()) == 0) {
    if (Dataset raster = open_raster(job.path, options.open_options)) {
      if (const std::string part = named_subdataset(raster.get(), options.z_field); !part.empty()) {
        if (Dataset grid = open_raster(part, options.open_options)) raster = std::move(grid);
      }
      GDALDatasetH handle = raster.get();
      return std::make_unique<RasterReader>(handle, std::move(raster));
    }
  }
  GDALDatasetH handle = vector.get();
  return vector ? std::make_unique<VectorReader>(handle, std::move(vector)) : nullptr;
}

}  // namespace nlpum::plugin
