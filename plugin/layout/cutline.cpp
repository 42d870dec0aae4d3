// SPDX-License-Identifier: MIT
#include "layout/cutline.hpp"

#include <ogr_api.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "filter/reproject.hpp"
#include "support/vector_layer.hpp"

namespace nlpum::plugin {
namespace {

using Geometry = std::unique_ptr<void, decltype(&OGR_G_DestroyGeometry)>;

struct Polygons {
  PointBatch vertices;
  std::vector<std::size_t> ends;  ///< Of each ring, among the vertices.
  std::vector<bool> is_hole;
  std::vector<std::size_t> areas;  ///< Which one each ring belongs to.
};

void add_polygons(OGRGeometryH geometry, const std::string& name, int pieces, Polygons& to) {
  if (geometry == nullptr || OGR_G_IsEmpty(geometry) != 0) return;
  const Geometry parts(OGR_G_ForceToMultiPolygon(OGR_G_Clone(geometry)), OGR_G_DestroyGeometry);
  if (wkbFlatten(OGR_G_GetGeometryType(parts.get())) != wkbMultiPolygon) {
    throw std::runtime_error(name + " holds a " + OGR_G_GetGeometryName(geometry) +
                             "; give polygons only");
  }
  OGR_G_CloseRings(parts.get());
  OGREnvelope box;
  OGR_G_GetEnvelope(parts.get(), &box);
  // A side that is straight in one CRS is curved in another.
  const double piece = std::hypot(box.MaxX - box.MinX, box.MaxY - box.MinY) / pieces;
  if (pieces > 1 && std::isnormal(piece)) OGR_G_Segmentize(parts.get(), piece);
  for (int i = 0; i < OGR_G_GetGeometryCount(parts.get()); ++i) {
    OGRGeometryH polygon = OGR_G_GetGeometryRef(parts.get(), i);
    for (int j = 0; j < OGR_G_GetGeometryCount(polygon); ++j) {
      OGRGeometryH ring = OGR_G_GetGeometryRef(polygon, j);
      for (int k = 0; k < OGR_G_GetPointCount(ring); ++k) {
        const Point vertex{OGR_G_GetX(ring, k), OGR_G_GetY(ring, k)};
        if (!std::isfinite(vertex.x + vertex.y)) {
          throw std::runtime_error(name + " has a vertex that is not finite; correct it");
        }
        to.vertices.points.push_back(vertex);
      }
      to.ends.push_back(to.vertices.points.size());
      to.is_hole.push_back(j > 0);
    }
  }
}

bool is_clockwise(const Line& ring) {
  double area = 0;
  for (std::size_t i = 1; i < ring.size(); ++i) {
    area += (ring[i - 1].x - ring[i].x) * (ring[i - 1].y + ring[i].y - 2 * ring[0].y);
  }
  return area < 0;
}

std::vector<Area::Field> attributes_of(OGRFeatureH feature) {
  std::vector<Area::Field> fields;
  for (int i = 0; i < OGR_F_GetFieldCount(feature); ++i) {
    OGRFieldDefnH field = OGR_F_GetFieldDefnRef(feature, i);
    fields.push_back({OGR_Fld_GetNameRef(field), OGR_F_GetFieldAsString(feature, i),
                      OGR_Fld_GetType(field) == OFTString});
  }
  return fields;
}

void add_layer(OGRLayerH layer, const std::string& name, const std::string& crs_wkt, int pieces,
               std::vector<Area>& areas) {
  Polygons polygons;
  PointBatch& cloud = polygons.vertices;
  const std::string own_wkt = layer_crs(layer);
  const bool moves = !own_wkt.empty() && !crs_wkt.empty() && own_wkt != crs_wkt;
  const bool swap_axes = has_swapped_axes(OGR_L_GetSpatialRef(layer));
  while (const Feature feature = next_feature(layer, swap_axes)) {
    add_polygons(OGR_F_GetGeometryRef(feature.get()), name, moves ? pieces : 1, polygons);
    polygons.areas.resize(polygons.ends.size(), areas.size());
    areas.push_back({{}, attributes_of(feature.get())});
  }
  if (moves && !cloud.points.empty()) reproject(name, own_wkt, crs_wkt, cloud);
  for (std::size_t i = 0, start = 0; i < polygons.ends.size(); start = polygons.ends[i++]) {
    if (start == polygons.ends[i]) continue;
    Line& ring = areas[polygons.areas[i]].rings.emplace_back(
        &cloud.points[start], cloud.points.data() + polygons.ends[i]);
    if (is_clockwise(ring) != polygons.is_hole[i]) std::ranges::reverse(ring);
  }
}

}  // namespace

std::vector<Area> read_areas(const std::string& flag, const std::string& path,
                             const std::string& crs_wkt, int pieces) {
  const std::string name = flag + ' ' + path;
  const Dataset dataset = open_vector(path);
  if (!dataset) throw std::runtime_error("cannot open " + name + "; give a file of polygons");
  const ErrorTrap trap;
  std::vector<Area> areas;
  for (int i = 0; i < GDALDatasetGetLayerCount(dataset.get()); ++i) {
    add_layer(GDALDatasetGetLayer(dataset.get(), i), name, crs_wkt, pieces, areas);
  }
  trap.check("cannot read " + name);
  std::erase_if(areas, [](const Area& area) { return area.rings.empty(); });
  if (areas.empty()) throw std::runtime_error(name + " holds no polygon; give a file that does");
  return areas;
}

std::vector<Line> read_cutline(const std::string& path, const std::string& crs_wkt,
                               bool geographic) {
  constexpr int kPieces = 256;
  std::vector<Line> rings;
  for (Area& area : read_areas("-cutline", path, crs_wkt, kPieces))
    std::ranges::move(area.rings, std::back_inserter(rings));
  // The raster's longitudes may be a turn away from the file's.
  for (std::size_t i = 0, count = geographic ? rings.size() : 0; i < count; ++i) {
    for (const double turn : {-360.0, 360.0}) {
      rings.push_back(rings[i]);
      for (Point& vertex : rings.back()) vertex.x += turn;
    }
  }
  return rings;
}

}  // namespace nlpum::plugin
