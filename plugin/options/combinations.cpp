// SPDX-License-Identifier: MIT
#include "options/combinations.hpp"

#include <stdexcept>

#include "options/table.hpp"

namespace nlpum::plugin {
namespace {

struct Refusal {
  bool applies;
  std::string message;
};

using Refusals = std::vector<Refusal>;

constexpr const char* kDefaultMethod = " -a nlpum with method=adaptive, which is the default";

Refusals of_grid(const Request& request) {
  const GridOptions& grid = request.grid;
  const bool has_cell_size = grid.x.cell_size > 0 || grid.auto_cell_size;
  const bool has_cells = grid.x.cells > 0 || grid.y.cells > 0;
  const bool is_moved = !request.read.target_crs.empty();
  return {{!grid.like.empty() &&
               (has_cell_size || has_cells || grid.x.edges || grid.y.edges || is_moved),
           "-like sets the grid and its CRS; leave out -txe, -tye, -tr, -outsize and -t_srs"},
          {has_cell_size && has_cells, "-tr and -outsize both set the cell size; give only one"},
          {!grid.edges_crs.empty() && !(grid.x.edges && grid.y.edges),
           "-te_srs needs the whole extent; give -txe and -tye"},
          {grid.aligned && !has_cell_size, "-tap needs the cell size; give -tr"},
          {!request.crs.empty() && is_moved,
           "-a_srs and -t_srs both set the raster's CRS; give the points' own with -s_srs"},
          {request.limits.min && request.limits.max && *request.limits.min > *request.limits.max,
           "min is above max; swap them"},
          {request.workers > 0 && !request.scheduler.empty(),
           "-workers and -scheduler both choose the cluster; give only one"}};
}

Refusals of_sources(const Request& request) {
  const ReadOptions& read = request.read;
  const bool finds_water = read.needs_ground() && read.find_water;
  return {
      {read.columns.size() == 3 && !read.z_field.empty(),
       "-columns and -zfield both name the values; give only one"},
      {read.clip.is_spat_extent() && !read.spat, "-clipsrc spat_extent needs -spat"},
      {!request.classified.empty() && (!read.shows_ground() || read.band_count() > 1),
       "-classified needs one layer, and -surface ground or -surface height"},
      {request.supersede && !request.classified.empty(),
       "-classified cannot follow -supersede; classify each source in a run of its own"},
      {request.supersede && request.values.period,
       "-supersede cannot blend directions; leave it out, or leave out period"},
      {!(request.streams + request.channels).empty() && read.needs_top(),
       "-streams and -channels shape the ground; leave them out, or ask for -surface ground"},
      {request.breaklines.empty() && !request.breakline_z.empty(),
       "-breakline_z gives breaklines their height; give -breaklines too"},
      {!request.water_outlines.empty() && !finds_water && request.water.empty(),
       "-water_outlines has no water to write; give -surface ground or -water FILE, and leave out "
       "-water none"},
      {!request.water_outlines.empty() && read.band_count() > 1,
       "-water_outlines describes one surface; give one layer or query"},
      {!request.cliff_lines.empty() && read.band_count() > 1,
       "-cliff_lines describes one surface; give one layer or query"},
      {!request.cliff_lines.empty() && read.surfaces.size() > 1,
       "-cliff_lines describes one surface; give -surface only one"}};
}

Refusals of_tiles(const Request& request) {
  const GridOptions& grid = request.grid;
  const bool is_tiled = request.tiles.exist();
  return {
      {request.tiles.resume && !is_tiled, "-resume finishes a folder of tiles; give -tiles too"},
      {is_tiled && !request.gdal_algorithm.empty(),
       "-tiles needs nlpum's own methods; leave out -a, or cut the raster with gdal_retile"},
      {request.tiles.size > 0 && grid.x.cell_size == 0 && !grid.auto_cell_size && grid.like.empty(),
       "-tiles SIZE must be a multiple of the cell size; give -tr"}};
}

/// The name of an option that models the values, or an empty string.
std::string value_option(const ValueOptions& values) {
  if (values.period) return "period";
  if (!values.covariates.empty()) return "-covariate";
  return values.transform == Transform::kLog || values.transform == Transform::kSqrt ? "transform"
                                                                                     : "";
}

Refusals of_methods(const Request& request) {
  if (request.is_adaptive()) return {};
  const bool is_gdals = !request.gdal_algorithm.empty();
  const std::string modelled = value_option(request.values);
  Refusals refusals{
      {request.read.shows(SurfaceKind::kHeight) && is_gdals,
       "-surface height is the difference of two surfaces, which only nlpum makes; leave out -a, "
       "or ask -surface top and -surface ground"},
      {!(request.water + request.water_outlines).empty() && is_gdals,
       "-water and -water_outlines need nlpum's own methods; leave out -a"},
      {!(request.faults + request.breaklines).empty(),
       "-faults and -breaklines need the default method; leave out -a"},
      {!(request.streams + request.channels).empty(),
       "-streams and -channels need the default method; leave out -a"},
      {!request.cliff_lines.empty(), "-cliff_lines needs the default method; leave out -a"},
      {request.wants_validation(), std::string("-validate and -residuals need") + kDefaultMethod},
      {!request.read.noise_field.empty(), std::string("-noise_field needs") + kDefaultMethod},
      {!modelled.empty(), modelled + " needs" + kDefaultMethod}};
  for (const BandKind band : request.bands) {
    refusals.push_back(
        {band != BandKind::kValue && band != BandKind::kDistance,
         "-bands " + band_names()[static_cast<std::size_t>(band)] + " needs" + kDefaultMethod});
  }
  return refusals;
}

Refusals of_values(const Request& request) {
  const ValueOptions& values = request.values;
  const std::string name = value_option(values);
  const bool has_covariates = !values.covariates.empty();
  const bool needs_order =
      has_covariates || values.transform == Transform::kLog ||
      values.transform == Transform::kSqrt || request.limits.min || request.limits.max ||
      (request.duplicates != Duplicates::kMean && request.duplicates != Duplicates::kError);
  const bool needs_slopes = request.has_band(BandKind::kSlope) ||
                            request.has_band(BandKind::kAspect) ||
                            request.has_band(BandKind::kCurvature) ||
                            request.has_band(BandKind::kCliff) || !request.cliff_lines.empty();
  return {{values.covariate_fields.size() > values.covariates.size(),
           "each -covariate_field needs a -covariate, the raster of the same quantity"},
          {!name.empty() && shapes_terrain(request),
           name + " cannot be combined with -surface, -water, -breaklines, -streams or -channels, "
                  "which shape terrain; leave one out"},
          {request.reject_outliers && (values.period || has_covariates),
           name + " cannot be combined with outliers=reject, which judges the plain values; find "
                  "outliers with -residuals, and leave them out with -where"},
          {values.period && needs_order,
           "directions have no order, so period cannot be combined with -covariate, transform, "
           "min, max or duplicates=median|min|max; leave one out"},
          {values.period && needs_slopes,
           "with period there is no slope, aspect, curvature or cliff; ask for -bands "
           "value,error,distance at most, and leave out -cliff_lines"}};
}

Refusals of_envelope(const Request& request) {
  if (request.limits.envelope == Envelope::kNone) return {};
  const bool is_min = request.limits.envelope == Envelope::kMin;
  const std::string side = is_min ? "min" : "max";
  return {{!request.gdal_algorithm.empty(), "envelope needs nlpum's own methods; leave out -a"},
          {request.duplicates == Duplicates::kMedian ||
               request.duplicates == (is_min ? Duplicates::kMax : Duplicates::kMin),
           "that rule for duplicates drops points that envelope=" + side +
               " must keep to; leave it out, or give duplicates=" + side},
          {request.values.period.has_value(),
           "directions have no order, so period cannot be combined with envelope; leave one out"},
          {request.read.shows(SurfaceKind::kHeight),
           "the cells of -surface height are differences, which envelope cannot compare with the "
           "points; ask for -surface ground or top"}};
}

Refusals of_checkpoints(const Request& request) {
  const CheckpointOptions& shots = request.checkpoints;
  if (shots.path.empty()) {
    return {{!(shots.crs + shots.cover_field + shots.layer + shots.z_field).empty() ||
                 !shots.columns.empty(),
             "-cover_field and the flags that start with -checkpoints_ describe the shots; give "
             "-checkpoints FILE too"}};
  }
  return {{!shots.columns.empty() && !shots.z_field.empty(),
           "-checkpoints_columns and -checkpoints_zfield both name the values; give only one"},
          {!request.bands.empty() && !request.has_band(BandKind::kValue),
           "-checkpoints compares the values; add value to -bands"},
          {request.values.period.has_value(),
           "-checkpoints cannot compare directions; leave it out, or use -validate"},
          {std::ranges::count(request.sources(), shots.path) > 0 && shots.layer.empty(),
           shots.path + " is both a source and the file of -checkpoints; give independent shots, "
                        "name their layer with -checkpoints_layer, or use -validate"}};
}

Refusals of_groups(const Request& request) {
  const std::string cure =
      " cannot be used with a band for each date or column; leave it out, or choose one band with "
      "-where and -zfield";
  return {{request.read.needs_ground(), "-surface" + cure},
          {request.read.band_count() > 1, "a second layer or query" + cure},
          {!request.cliff_lines.empty(), "-cliff_lines" + cure},
          {request.tiles.exist(), "-tiles" + cure},
          {request.supersede, "-supersede" + cure},
          {!request.preview.empty(), "-preview" + cure},
          {!request.checkpoints.path.empty(), "-checkpoints" + cure},
          {!request.water_outlines.empty(), "-water_outlines" + cure}};
}

}  // namespace

void check_combinations(const Request& request, bool has_groups) {
  has_groups |= !request.read.by_field.empty();
  for (const Refusals& table :
       {of_grid(request), has_groups ? of_groups(request) : Refusals(), of_methods(request),
        of_sources(request), of_tiles(request), of_values(request), of_envelope(request),
        of_checkpoints(request)}) {
    const auto found = std::ranges::find_if(table, &Refusal::applies);
    if (found != table.end()) throw std::invalid_argument(found->message);
  }
}

bool shapes_terrain(const Request& request) {
  return request.read.needs_ground() ||
         !(request.water + request.breaklines + request.streams + request.channels).empty();
}

}  // namespace nlpum::plugin
