// SPDX-License-Identifier: MIT
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <stdexcept>

#include "read/common/line_sampler.hpp"
#include "read/gdal/dataset_reader.hpp"
#include "read/text/axis_names.hpp"
#include "read/text/columns.hpp"
#include "read/text/field_value.hpp"
#include "support/dates.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

std::vector<std::string> field_names(OGRFeatureDefnH fields) {
  std::vector<std::string> names(OGR_FD_GetFieldCount(fields));
  int index = 0;
  for (std::string& name : names) name = OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(fields, index++));
  return names;
}

std::string field_advice(OGRFeatureDefnH fields, const std::string& flag = "-zfield") {
  const std::vector<std::string> names = field_names(fields);
  if (names.empty()) return "the layer has no field for " + flag + " to name";
  return "give " + flag + " with one of: " + join(names);
}

void add_point(const Point& point, SourcePoints& cloud) {
  if (!std::isfinite(point.x) || !std::isfinite(point.y) || std::isinf(point.z)) {
    throw std::invalid_argument("a coordinate or value is not finite; correct or remove it");
  }
  add_checked(point, cloud);
}

void add_vertices(OGRGeometryH geometry, std::optional<double> value, SourcePoints& cloud) {
  const int parts = OGR_G_GetGeometryCount(geometry);
  for (int i = 0; i < parts; ++i) add_vertices(OGR_G_GetGeometryRef(geometry, i), value, cloud);
  if (parts > 0 || OGR_G_IsEmpty(geometry) != 0) return;

  const int vertices = OGR_G_GetPointCount(geometry);
  for (int i = 0; i < vertices; ++i) {
    Point point;
    OGR_G_GetPoint(geometry, i, &point.x, &point.y, &point.z);
    point.z = value.value_or(point.z);
    add_point(point, cloud);
  }
}

void add_feature(OGRFeatureH feature, int field, SourcePoints& cloud) {
  OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
  if (geometry == nullptr || OGR_G_IsEmpty(geometry) != 0) {
    ++cloud.without_geometry;
  } else if (field >= 0) {
    add_vertices(geometry, field_value(feature, field), cloud);
  } else if (OGR_G_Is3D(geometry) != 0) {
    add_vertices(geometry, std::nullopt, cloud);
  } else {
    throw std::invalid_argument("the geometry has no z; " +
                                field_advice(OGR_F_GetDefnRef(feature)));
  }
}

using Columns = std::array<std::size_t, 3>;

/// The fields that hold x, y and z, in a layer that has no geometry.
std::optional<Columns> coordinate_fields(OGRFeatureDefnH fields, const ReadJob& job) {
  const bool are_named = !job.options.columns.empty();
  if (!are_named && OGR_FD_GetGeomFieldCount(fields) > 0) return std::nullopt;
  const std::vector<std::string> names = field_names(fields);
  const bool had_no_header = names.size() == 3 && names[0] == "field_1";
  if (!are_named && !had_no_header && !names_x_and_y(names)) {
    throw std::runtime_error(job.path + " gives no geometry, and no fields named x and y, among: " +
                             join(names) + "; give -columns");
  }
  try {
    const std::vector<std::size_t> columns =
        choose_columns(names, with_first_value(names, job.options));
    return std::array{columns[0], columns[1], columns[2]};
  } catch (const std::invalid_argument& error) {
    throw std::runtime_error(job.path + ": " + error.what());
  }
}

/// `field` stands in for the column of z, unless it is -1.
void add_row(OGRFeatureH feature, const Columns& columns, int field, SourcePoints& cloud) {
  const auto value = [&](int axis) {
    return field_value(feature, static_cast<int>(columns[axis]));
  };
  add_checked({value(0), value(1), field < 0 ? value(2) : field_value(feature, field)}, cloud);
}

/// -1 for an empty name.
int field_index(OGRFeatureDefnH fields, const std::string& name, const std::string& flag,
                const ReadJob& job) {
  if (name.empty()) return -1;
  const int field = OGR_FD_GetFieldIndex(fields, name.c_str());
  if (field >= 0) return field;
  if (const auto named = columns_named(field_names(fields), name); named.size() == 1)
    return static_cast<int>(named[0]);
  throw std::runtime_error(job.path + " has no field " + in_quotes(name) + "; " +
                           field_advice(fields, flag));
}

/// Gives the feature's noise to the points that it has just added.
void add_noise(OGRFeatureH feature, int field, const ReadOptions& options, SourcePoints& cloud) {
  if (cloud.noise.size() == cloud.points.size()) return;
  const double noise = field_value(feature, field);
  const auto is_sentinel = [&](const Point& point) { return point.z == options.nodata; };
  const auto added = std::span(cloud.points).subspan(cloud.noise.size());
  const bool is_usable = std::isfinite(noise) && noise >= 0;
  if (!is_usable && !std::ranges::all_of(added, is_sentinel)) {
    throw std::invalid_argument(
        "the noise is " + in_quotes(OGR_F_GetFieldAsString(feature, field)) +
        ", not a standard deviation of 0 or more; correct it, or give -skipfailures");
  }
  cloud.noise.resize(cloud.points.size(), noise);
}

std::vector<std::string> numeric_fields(OGRFeatureDefnH fields) {
  std::vector<std::string> names;
  for (int i = 0; i < OGR_FD_GetFieldCount(fields); ++i) {
    OGRFieldDefnH field = OGR_FD_GetFieldDefn(fields, i);
    const OGRFieldType type = OGR_Fld_GetType(field);
    const bool is_number = type == OFTReal || type == OFTInteger || type == OFTInteger64;
    if (is_number && OGR_Fld_GetSubType(field) != OFSTBoolean)
      names.emplace_back(OGR_Fld_GetNameRef(field));
  }
  return names;
}

std::optional<double> feature_value(OGRFeatureH feature, int field) {
  return field < 0 ? std::nullopt : std::optional(field_value(feature, field));
}

/// The fields that flags name. -1 stands for none.
struct ChosenFields {
  ChosenFields(OGRFeatureDefnH fields, const ReadJob& job)
      : noise(field_index(fields, job.options.noise_field, "-noise_field", job)),
        by(field_index(fields, job.options.by_field, "-by", job)) {
    const std::vector<std::string> names = field_names(fields);
    values = {field_index(fields, value_fields(names, job.options.z_field)[0], "-zfield", job)};
    try {
      for (const std::size_t i : more_value_columns(names, job.options))
        values.push_back(static_cast<int>(i));
    } catch (const std::invalid_argument& error) {
      throw std::runtime_error(job.path + ": " + error.what());
    }
  }

  [[nodiscard]] bool has_groups() const { return by >= 0 || values.size() > 1; }

  /// All but the labels.
  [[nodiscard]] Grouping grouping(OGRFeatureDefnH fields) const {
    const std::vector<std::string> names = field_names(fields);
    Grouping made;
    for (std::size_t i = 0; values.size() > 1 && i < values.size(); ++i) {
      made.columns.push_back(names[values[i]]);
      made.units.push_back(units_of_length(metres_in_name(names[values[i]])).z_name);
    }
    for (int i = 0; by < 0 && made.date_field.empty() && i < OGR_FD_GetFieldCount(fields); ++i) {
      const OGRFieldType type = OGR_Fld_GetType(OGR_FD_GetFieldDefn(fields, i));
      if (type == OFTDate || type == OFTDateTime || is_name_for_dates(names[i]))
        made.date_field = names[i];
    }
    return made;
  }

  /// That of the first value. Nothing if the field of -by has no value.
  std::optional<GroupId> group_of(OGRFeatureH feature, Grouping& groups) const {
    if (by < 0) return 0;
    const std::string_view label = trimmed(OGR_F_GetFieldAsString(feature, by));
    return is_missing(label) ? std::nullopt : std::optional(groups.add_label(label));
  }

  std::vector<int> values;
  int noise;
  int by;
};

/// Reads the layer again, for the points between the vertices. `skipped` counts from 0, and
/// ascends.
void add_along_lines(const VectorLayer& layer, const LineSampler& sampler,
                     const ChosenFields& chosen, std::span<const GIntBig> skipped,
                     const ReadJob& job, SourcePoints& cloud) {
  GIntBig done = 0;
  OGR_L_ResetReading(layer.get());
  for (; const Feature feature = layer.next(); ++done) {
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature.get());
    if (geometry == nullptr || std::ranges::binary_search(skipped, done)) continue;
    const std::optional<GroupId> group = chosen.group_of(feature.get(), cloud.grouping);
    for (std::size_t i = 0; group && i < chosen.values.size(); ++i) {
      sampler.sample(geometry, feature_value(feature.get(), chosen.values[i]),
                     [&](const Point& point) {
                       cloud.points.push_back(point);
                       if (chosen.noise >= 0)
                         cloud.noise.push_back(field_value(feature.get(), chosen.noise));
                       if (chosen.has_groups()) cloud.groups.push_back(*group + i);
                       ++cloud.along_lines;
                       job.hand_over_if_full(cloud);
                     });
    }
  }
  if (done == 0) {
    warn(job.path +
         " cannot be read twice, so its lines count only at their vertices; save it as a file");
  }
}

}  // namespace

Units field_units(const VectorLayer& layer, const ReadJob& job) {
  OGRFeatureDefnH fields = OGR_L_GetLayerDefn(layer.get());
  const std::vector<std::string> names = field_names(fields);
  if (value_fields(names, job.options.z_field).size() > 1) return {};  // Each has its own.
  const std::optional<Columns> columns = coordinate_fields(fields, job);
  const std::vector<std::size_t> z =
      columns ? std::vector{(*columns)[2]} : columns_named(names, job.options.z_field);
  return z.size() == 1 ? units_of_length(metres_in_name(names[z[0]])) : Units{};
}

SourcePoints read_layer(const VectorLayer& layer, const ReadJob& job) {
  constexpr GIntBig kFeaturesPerReport = 4096;
  const ErrorTrap trap;
  OGRFeatureDefnH fields = OGR_L_GetLayerDefn(layer.get());
  const std::optional<Columns> columns = coordinate_fields(fields, job);
  const ChosenFields chosen(fields, job);

  SourcePoints cloud;
  cloud.grouping = chosen.grouping(fields);
  cloud.crs_wkt = layer_crs(layer.get());
  cloud.name = OGR_L_GetName(layer.get());
  const GIntBig total = OGR_L_GetFeatureCount(layer.get(), FALSE);
  if (chosen.values[0] < 0 && !columns) cloud.spare_fields = numeric_fields(fields);
  if (columns)
    cloud.names_degrees = names_degrees(field_names(fields), {columns->begin(), columns->end()});
  LineSampler sampler(job.options, cloud.crs_wkt);
  std::vector<GIntBig> skipped;
  GIntBig done = 0;
  OGR_L_ResetReading(layer.get());
  while (const Feature feature = layer.next()) {
    const std::size_t before = cloud.points.size();
    try {
      const std::optional<GroupId> group = chosen.group_of(feature.get(), cloud.grouping);
      if (!group) ++cloud.without_value;
      for (std::size_t i = 0; group && i < chosen.values.size(); ++i) {
        const int field = chosen.values[i];
        const std::size_t first = cloud.points.size();
        if (columns) {
          add_row(feature.get(), *columns, i == 0 ? -1 : field, cloud);
        } else {
          add_feature(feature.get(), field, cloud);
        }
        if (chosen.noise >= 0) add_noise(feature.get(), chosen.noise, job.options, cloud);
        if (chosen.has_groups()) cloud.groups.resize(cloud.points.size(), *group + i);
        if (job.options.follow_lines && !columns && cloud.points.size() > first + 1) {
          sampler.measure(OGR_F_GetGeometryRef(feature.get()), feature_value(feature.get(), field));
        }
      }
    } catch (const std::invalid_argument& error) {
      const std::string fault =
          "feature " + std::to_string(OGR_F_GetFID(feature.get())) + ": " + error.what();
      if (!job.options.skip_failures) throw std::runtime_error(job.path + ", " + fault);
      cloud.points.resize(before);
      cloud.noise.resize(std::min(before, cloud.noise.size()));
      cloud.groups.resize(std::min(before, cloud.groups.size()));
      skipped.push_back(done);
      if (cloud.bad_records++ == 0) cloud.first_failure = fault;
    }
    job.hand_over_if_full(cloud);
    if (++done % kFeaturesPerReport == 0) {
      report(job.progress,
             total < done ? 0 : static_cast<double>(done) / static_cast<double>(total));
    }
  }
  // A damaged file ends the loop just as a whole one does.
  trap.check("cannot read " + job.path);
  if (sampler.has_long_segments()) {
    add_along_lines(layer, sampler, chosen, skipped, job, cloud);
    trap.check("cannot read " + job.path);
  }
  return cloud;
}

}  // namespace nlpum::plugin
