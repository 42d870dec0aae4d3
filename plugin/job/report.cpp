// SPDX-License-Identifier: MIT
#include "job/report.hpp"

#include <cpl_json.h>

#include <array>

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

CPLJSONObject grid_of(const Scene& scene) {
  const Grid& grid = scene.grid;
  CPLJSONObject object;
  object.Add("columns", grid.columns);
  object.Add("rows", grid.rows);
  CPLJSONArray transform;
  for (const double term : {grid.x_origin, grid.x_step, 0.0, grid.y_origin, 0.0, grid.y_step})
    transform.Add(term);
  object.Add("geotransform", transform);
  add_text(object, "crs", scene.crs_wkt);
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
  add_text(object, "cutline", request.cutline);
  add_text(object, "mask", request.limits.hull ? "hull" : "");
  add_number(object, "radius", request.limits.radius);
  add_number(object, "min", request.limits.min);
  add_number(object, "max", request.limits.max);
  return object;
}

CPLJSONObject figures_of(const ErrorStats& figures) {
  CPLJSONObject object;
  object.Add("rmse", figures.rmse);
  object.Add("mean_error", figures.mean_error);
  object.Add("bias", figures.bias);
  object.Add("percentile_95", figures.percentile_95);
  return object;
}

CPLJSONObject layer_of(const Scene& scene) {
  CPLJSONObject object;
  add_text(object, "name", scene.name);
  add_count(object, "skipped", scene.skipped);
  add_count(object, "points", scene.points_read);
  add_count(object, "repeats", scene.repeats.value());
  add_count(object, "rejected", scene.outliers.size());
  object.Add("notes", list_of(scene.notes));
  return object;
}

}  // namespace

std::string report_text(const Request& request, std::span<const Scene> scenes,
                        std::span<const Validation> validations) {
  CPLJSONArray layers;
  for (std::size_t i = 0; i < scenes.size(); ++i) {
    CPLJSONObject layer = layer_of(scenes[i]);
    if (validations.empty()) {
      layer.AddNull("validation");
    } else {
      layer.Add("validation", figures_of(validations[i].figures()));
    }
    layers.Add(layer);
  }
  CPLJSONObject root;
  root.Add("format_version", kFormatVersion);
  root.Add("sources", list_of(request.sources()));
  add_text(root, "destination", request.destination);
  root.Add("grid", grid_of(scenes[0]));
  root.Add("choices", choices_of(request));
  root.Add("layers", layers);
  return root.Format(CPLJSONObject::PrettyFormat::Pretty) + "\n";
}

}  // namespace nlpum::plugin
