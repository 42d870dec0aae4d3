// SPDX-License-Identifier: MIT
#include "job/report.hpp"

#include <cpl_json.h>

#include <array>
#include <cmath>

#include "read/text/encoding.hpp"

namespace nlpum::plugin {
namespace {

/// Rises only if a key goes or changes its meaning.
constexpr int kFormatVersion = 1;

void add_count(CPLJSONObject& object, const char* key, std::size_t count) {
  object.Add(key, static_cast<GInt64>(count));
}

void add_number(CPLJSONObject& object, const char* key, const std::optional<double>& number) {
  if (number) {
    object.Add(key, *number);
  } else {
    object.AddNull(key);
  }
}

void add_text(CPLJSONObject& object, const char* key, const std::string& text) {
  if (text.empty()) {
    object.AddNull(key);
  } else {
    object.Add(key, as_utf8(text));
  }
}

CPLJSONArray list_of(const std::vector<std::string>& texts) {
  CPLJSONArray list;
  for (const std::string& text : texts) list.Add(as_utf8(text));
  return list;
}

CPLJSONObject grid_of(const Layout& layout) {
  const Grid& grid = layout.grid;
  CPLJSONObject object;
  object.Add("columns", grid.columns);
  object.Add("rows", grid.rows);
  CPLJSONArray transform;
  for (const double term : {grid.x_origin, grid.x_step, 0.0, grid.y_origin, 0.0, grid.y_step})
    transform.Add(term);
  object.Add("geotransform", transform);
  add_text(object, "crs", layout.crs_wkt);
  return object;
}

CPLJSONObject choices_of(const Request& request) {
  constexpr std::array kRules{"mean", "median", "min", "max", "error"};
  const AdaptiveOptions& adaptive = request.surface.adaptive;
  const char* method = request.surface.method == Method::kAdaptive ? "adaptive" : "paper";
  CPLJSONObject object;
  add_text(object, "method", request.gdal_algorithm.empty() ? method : request.gdal_algorithm);
  object.Add("duplicates", kRules.at(static_cast<std::size_t>(request.duplicates)));
  object.Add("outliers", request.reject_outliers ? "reject" : "keep");
  add_number(object, "noise", adaptive.noise);
  add_text(object, "noise_field", request.read.noise_field);
  object.Add("cliffs", adaptive.cliffs);
  object.Add("min_cliff", adaptive.min_cliff);
  add_text(object, "faults", request.faults);
  add_text(object, "breaklines", request.breaklines);
  add_text(object, "breakline_z", request.breakline_z);
  add_text(object, "water", request.water);
  add_text(object, "streams", request.streams);
  add_text(object, "channels", request.channels);
  add_text(object, "cutline", request.cutline);
  constexpr std::array kMasks{"", "hull", "footprint"};
  add_text(object, "mask", kMasks.at(static_cast<std::size_t>(request.limits.mask)));
  add_number(object, "radius", request.limits.radius);
  add_number(object, "min", request.limits.min);
  add_number(object, "max", request.limits.max);
  constexpr std::array kSides{"", "min", "max"};
  add_text(object, "envelope", kSides.at(static_cast<std::size_t>(request.limits.envelope)));
  add_number(object, "period", request.values.period);
  return object;
}

CPLJSONObject errors_of(const ErrorStats& errors) {
  CPLJSONObject object;
  add_count(object, "points", errors.points);
  object.Add("rmse", errors.rmse);
  object.Add("mean_error", errors.mean_error);
  object.Add("bias", errors.bias);
  object.Add("percentile_95", errors.percentile_95);
  return object;
}

void add_validation(CPLJSONObject& layer, const std::optional<ValidationFigures>& figures) {
  if (figures) {
    layer.Add("validation", errors_of(figures->left_out));
  } else {
    layer.AddNull("validation");
  }
  constexpr const char* kKey = "validation_between_lines";
  if (!figures || !figures->between_lines) return layer.AddNull(kKey);
  CPLJSONObject object = errors_of(*figures->between_lines);
  object.Add("stretch_length", figures->stretch_length);
  layer.Add(kKey, object);
}

void add_fit(CPLJSONObject& layer, const std::optional<FitCheck>& fit) {
  add_number(layer, "noise", fit ? fit->noise : std::nullopt);
  if (!fit) return layer.AddNull("largest_miss");
  CPLJSONObject object;
  object.Add("miss", fit->largest_miss);
  object.Add("x", fit->missed.x);
  object.Add("y", fit->missed.y);
  object.Add("z", fit->missed.z);
  add_count(object, "points_checked", fit->points);
  layer.Add("largest_miss", object);
}

CPLJSONObject covariate_of(const CovariateStats& stats) {
  CPLJSONObject object;
  add_text(object, "raster", stats.path);
  add_text(object, "field", stats.field);
  object.Add("used", stats.is_used);
  object.Add("slope", stats.slope);
  object.Add("lowest_slope", stats.slopes.low);
  object.Add("highest_slope", stats.slopes.high);
  add_count(object, "points_without_field", stats.points_without_field);
  add_count(object, "points_without_value", stats.points_without_value);
  if (stats.blank_cells) add_count(object, "cells_without_value", *stats.blank_cells);
  return object;
}

void add_values(CPLJSONObject& layer, const ValueStats& stats) {
  add_text(layer, "transform", transform_name(stats.scale));
  layer.Add("floor_at_zero", stats.has_floor);
  CPLJSONArray covariates;
  for (const CovariateStats& covariate : stats.covariates) covariates.Add(covariate_of(covariate));
  layer.Add("covariates", covariates);
}

void add_differences(CPLJSONObject& object, const DifferenceStats& stats) {
  add_count(object, "count", stats.count);
  for (const auto& [key, figure] : {std::pair{"mean_difference", stats.mean},
                                    {"rmse", stats.rmse},
                                    {"median_difference", stats.median},
                                    {"standard_deviation", stats.standard_deviation},
                                    {"lowest_difference", stats.lowest},
                                    {"highest_difference", stats.highest},
                                    {"percentile_95", stats.percentile_95}})
    add_number(object, key, std::isfinite(figure) ? std::optional(figure) : std::nullopt);
}

CPLJSONObject overlap_of(const Overlap& overlap) {
  CPLJSONObject object;
  add_text(object, "source", overlap.source);
  add_count(object, "points_replaced", overlap.points_replaced);
  object.Add("blend_width", overlap.blend_width);
  add_differences(object, overlap.offset);
  return object;
}

CPLJSONObject layer_of(const LayerSummary& layer) {
  const LayerStats& stats = layer.stats;
  CPLJSONObject object;
  add_text(object, "name", stats.name);
  add_count(object, "skipped", stats.skipped);
  add_count(object, "points", stats.points_read);
  add_count(object, "repeats", stats.repeats.value());
  add_count(object, "rejected", stats.outliers.size());
  object.Add("notes", list_of(stats.notes));
  CPLJSONArray overlaps;
  for (const Overlap& overlap : stats.overlaps) overlaps.Add(overlap_of(overlap));
  object.Add("overlaps", overlaps);
  add_values(object, stats.values);
  add_fit(object, stats.fit);
  add_validation(object, layer.validation);
  return object;
}

CPLJSONObject band_of(const BandSummary& band) {
  // JSON has no infinity, which is both a blank band's range and what overflows Float32.
  const auto finite = [](double end) {
    return std::isfinite(end) ? std::optional(end) : std::nullopt;
  };
  CPLJSONObject object;
  add_text(object, "name", band.name);
  add_number(object, "lowest", finite(band.cells.low));
  add_number(object, "highest", finite(band.cells.high));
  return object;
}

CPLJSONObject shot_of(const ComparedShot& compared) {
  const Shot& shot = compared.shot;
  CPLJSONObject object;
  add_count(object, "number", shot.number);
  add_text(object, "name", shot.name);
  add_text(object, "cover", shot.cover);
  object.Add("x", shot.point.x);
  object.Add("y", shot.point.y);
  object.Add("z", shot.point.z);
  object.Add("difference", compared.difference());
  return object;
}

void add_checkpoints(CPLJSONObject& root, const std::optional<CheckpointFigures>& figures) {
  if (!figures) return root.AddNull("checkpoints");
  CPLJSONObject object;
  add_text(object, "file", figures->path);
  add_differences(object, figures->differences);
  add_count(object, "outside", figures->outside);
  add_count(object, "on_blank_cells", figures->on_blank_cells);
  add_count(object, "skipped", figures->skipped);
  object.Add("notes", list_of(figures->notes));
  add_text(object, "cover_field", figures->cover_field);
  CPLJSONArray covers;
  for (const CoverFigures& cover : figures->covers) {
    CPLJSONObject one;
    add_text(one, "cover", cover.cover);
    add_differences(one, cover.differences);
    covers.Add(one);
  }
  object.Add("covers", covers);
  CPLJSONArray worst;
  for (const ComparedShot& shot : figures->worst) worst.Add(shot_of(shot));
  object.Add("worst", worst);
  root.Add("checkpoints", object);
}

void add_tiles(CPLJSONObject& root, const std::optional<TileCounts>& tiles) {
  if (!tiles) return root.AddNull("tiles");
  CPLJSONObject object;
  add_count(object, "written", tiles->written);
  add_count(object, "kept", tiles->kept);
  object.Add("mosaics", list_of(tiles->mosaics));
  root.Add("tiles", object);
}

}  // namespace

void write_report(const Staging& output, const Request& request, const Layout& layout,
                  const Summary& summary) {
  CPLJSONArray layers;
  for (const LayerSummary& layer : summary.layers) layers.Add(layer_of(layer));
  CPLJSONArray bands;
  for (const BandSummary& band : summary.bands) bands.Add(band_of(band));
  CPLJSONObject root;
  root.Add("format_version", kFormatVersion);
  root.Add("sources", list_of(request.sources()));
  add_text(root, "destination", request.destination);
  root.Add("grid", grid_of(layout));
  root.Add("choices", choices_of(request));
  root.Add("layers", layers);
  root.Add("bands", bands);
  add_number(root, "share_far_outside", summary.share_far_outside);
  add_checkpoints(root, summary.checkpoints);
  add_tiles(root, summary.tiles);
  output.write_text(root.Format(CPLJSONObject::PrettyFormat::Pretty) + "\n");
}

}  // namespace nlpum::plugin
