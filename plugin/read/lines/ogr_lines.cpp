// SPDX-License-Identifier: MIT
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <cmath>
#include <memory>
#include <stdexcept>

#include "read/drawing/drawing.hpp"
#include "read/lines/line_file.hpp"
#include "support/text.hpp"
#include "support/vector_layer.hpp"

namespace nlpum::plugin {
namespace {

using Geometry = std::unique_ptr<void, decltype(&OGR_G_DestroyGeometry)>;

Line to_line(OGRGeometryH curve, bool needs_z, const std::string& place) {
  Line line(OGR_G_GetPointCount(curve));
  for (int i = 0; Point & vertex : line) {
    OGR_G_GetPoint(curve, i++, &vertex.x, &vertex.y, needs_z ? &vertex.z : nullptr);
    if (!std::isfinite(vertex.x) || !std::isfinite(vertex.y) || !std::isfinite(vertex.z)) {
      throw std::runtime_error(place + " has a vertex that is not finite; correct it");
    }
    if (needs_z && OGR_G_Is3D(curve) == 0) vertex.z = NAN;
  }
  return line;
}

/// Returns how many parts were no lines.
std::size_t add_parts(OGRGeometryH whole, bool needs_z, const std::string& place,
                      std::vector<Line>& lines) {
  std::size_t skipped = 0;
  std::vector<OGRGeometryH> parts{whole};
  while (!parts.empty()) {
    OGRGeometryH part = parts.back();
    parts.pop_back();
    if (OGR_GT_Flatten(OGR_G_GetGeometryType(part)) == wkbLineString &&
        OGR_G_GetPointCount(part) > 1) {
      lines.push_back(to_line(part, needs_z, place));
      continue;
    }
    const int count = OGR_G_GetGeometryCount(part);
    if (count == 0) ++skipped;
    for (int i = count; i-- > 0;) parts.push_back(OGR_G_GetGeometryRef(part, i));
  }
  return skipped;
}

/// Layers of points and plain tables are passed over, so that one file can hold a whole survey.
OGRLayerH layer_of_lines(GDALDatasetH dataset, const std::string& path) {
  OGRLayerH found = nullptr;
  std::vector<std::string> names;
  for (int i = 0; i < GDALDatasetGetLayerCount(dataset); ++i) {
    OGRLayerH layer = GDALDatasetGetLayer(dataset, i);
    const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_L_GetGeomType(layer));
    if (type == wkbNone || type == wkbPoint || type == wkbMultiPoint) continue;
    found = layer;
    names.emplace_back(OGR_L_GetName(layer));
  }
  if (names.size() > 1) {
    throw std::runtime_error(path + " has several layers of lines (" + join(names) +
                             "); copy one to a file of its own with ogr2ogr");
  }
  if (found == nullptr && GDALDatasetGetLayerCount(dataset) > 0) {
    throw std::runtime_error(path + " has no layer of lines or polygons; give a file that has");
  }
  return found;
}

int index_of_field(OGRLayerH layer, const std::string& field, const std::string& path) {
  OGRFeatureDefnH fields = OGR_L_GetLayerDefn(layer);
  if (const int index = OGR_FD_GetFieldIndex(fields, field.c_str()); index >= 0) return index;
  std::vector<std::string> names(OGR_FD_GetFieldCount(fields));
  for (int i = 0; std::string & name : names)
    name = OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(fields, i++));
  throw std::runtime_error(path + " has no field " + in_quotes(field) +
                           "; give -breakline_z a number" +
                           (names.empty() ? "" : ", or one of " + join(names)));
}

double number_in(OGRFeatureH feature, int field) {
  if (OGR_F_IsFieldSetAndNotNull(feature, field) == 0) return NAN;
  if (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, field)) == OFTReal)
    return OGR_F_GetFieldAsDouble(feature, field);
  return to_number(trimmed(OGR_F_GetFieldAsString(feature, field))).value_or(NAN);
}

LineFile lines_of_layer(OGRLayerH layer, const std::string& path, bool needs_z,
                        const std::string& field) {
  const int level_field = field.empty() ? -1 : index_of_field(layer, field, path);
  LineFile found{{}, layer_crs(layer)};
  std::size_t skipped = 0;
  const ErrorTrap trap;
  const bool swap_axes = has_swapped_axes(OGR_L_GetSpatialRef(layer));
  while (const Feature feature = next_feature(layer, swap_axes)) {
    OGRGeometryH shape = OGR_F_GetGeometryRef(feature.get());
    const Geometry straight(shape == nullptr ? nullptr : OGR_G_GetLinearGeometry(shape, 0, nullptr),
                            OGR_G_DestroyGeometry);
    const std::string place = path + ", feature " + std::to_string(OGR_F_GetFID(feature.get()));
    skipped += straight ? add_parts(straight.get(), needs_z, place, found.lines) : 1;
    found.places.resize(found.lines.size(), place);
    if (level_field >= 0)
      found.levels.resize(found.lines.size(), number_in(feature.get(), level_field));
  }
  trap.check("cannot read " + path);
  if (skipped > 0 && found.lines.empty()) {
    throw std::runtime_error(path + " holds no lines or polygons; give a file that does");
  }
  if (skipped > 0) warn(path + ": points and empty geometries skipped: " + std::to_string(skipped));
  return found;
}

LineFile read_dataset(const std::string& path, bool needs_z, bool keeps_plan,
                      const std::string& field) {
  register_all_drivers();
  // A breakline's heights are judged as a source's are. A fault has none, so all that is drawn
  // counts.
  std::optional<CPLConfigOptionSetter> keep_blocks;
  if (needs_z) keep_blocks.emplace("DXF_INLINE_BLOCKS", "FALSE", true);
  const Dataset dataset = open_vector(path);
  if (!dataset) {
    throw std::runtime_error("cannot open " + path +
                             " as lines; check the name, and give a vector format or a .bln file");
  }
  OGRLayerH layer = EQUAL(GDALGetDriverShortName(GDALGetDatasetDriver(dataset.get())), "DXF")
                        ? GDALDatasetGetLayerByName(dataset.get(), "entities")
                        : layer_of_lines(dataset.get(), path);
  if (layer == nullptr) return {};
  if (keeps_plan || !is_drawing(dataset.get(), layer))
    return lines_of_layer(layer, path, needs_z, field);
  const VectorLayer drawn(dataset.get(), path, {OGR_L_GetName(layer), "", ""});
  return {drawn_breaklines(dataset.get(), drawn, path), layer_crs(layer)};
}

}  // namespace

LineFile read_ogr_lines(const std::string& path, bool needs_z) {
  return read_dataset(path, needs_z, !needs_z, "");
}

LineFile read_ogr_lines_in_plan(const std::string& path, const std::string& field) {
  return read_dataset(path, true, true, field);
}

}  // namespace nlpum::plugin
