// SPDX-License-Identifier: MIT
#include "job/raster_shape.hpp"

#include "job/bands.hpp"
#include "options/table.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

std::string joined_name(std::vector<std::string> pieces) {
  std::erase(pieces, "");
  return join(pieces, "_");
}

std::string name_of_kind(BandKind kind) { return band_names()[static_cast<std::size_t>(kind)]; }

TimeAxis time_axis(const Request& request, const std::vector<LayerJob>& layers) {
  TimeAxis axis;
  for (const LayerJob& layer : layers) {
    const std::optional<Group>& group = layer.stats.group;
    if (!group || !group->time) return {};
    if (axis.seconds.empty() || axis.seconds.back() != *group->time)
      axis.seconds.push_back(*group->time);
    if (axis.seconds.size() > 1) continue;
    const std::string& field = group->column.empty() ? request.read.z_field : group->column;
    for (const BandKind kind : band_kinds(request)) {
      axis.variables.push_back(kind == BandKind::kValue && !field.empty()
                                   ? field
                                   : joined_name({field, name_of_kind(kind)}));
    }
  }
  return axis;
}

}  // namespace

std::string unit_of(const Request& request, const Layout& layout, const LayerStats& layer) {
  if (!layer.group || layer.group->unit.empty()) return layout.z_unit;
  const Units own = units_named(layer.group->unit);
  const double factor = std::abs(request.read.z_multiply);
  const bool is_same = factor == 1 && (own.z_metres > 0 || request.read.z_increase == 0);
  return is_same ? own.z_name : units_of_length(own.z_metres / factor).z_name;
}

RasterShape shape_of(const Request& request, const LoadedJob& job) {
  RasterShape shape{job.layout.grid, 0, job.layout.crs_wkt};
  const bool names_kinds = !request.bands.empty();
  for (const LayerJob& layer : job.layers) {
    const bool names_layer = layer.stats.group || request.read.surfaces.size() > 1 ||
                             (names_kinds && job.layers.size() > 1);
    for (const BandKind kind : band_kinds(request)) {
      shape.names.push_back(joined_name(
          {names_layer ? layer.stats.name : "", names_kinds ? name_of_kind(kind) : ""}));
      shape.units.push_back(band_unit(kind, unit_of(request, job.layout, layer.stats)));
      ++shape.bands;
    }
  }
  shape.time = time_axis(request, job.layers);
  return shape;
}

}  // namespace nlpum::plugin
