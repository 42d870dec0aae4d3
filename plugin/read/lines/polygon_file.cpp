// SPDX-License-Identifier: MIT
#include "read/lines/polygon_file.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "support/text.hpp"
#include "support/vector_layer.hpp"
#include "water/waters.hpp"

namespace nlpum::plugin {
namespace {

using Geometry = std::unique_ptr<void, decltype(&OGR_G_DestroyGeometry)>;

bool is_closed(const Line& line) {
  return line.front().x == line.back().x && line.front().y == line.back().y;
}

bool is_straight(const Line& line) {
  for (std::size_t i = 2; i < line.size(); ++i) {
    if ((line[i - 1].x - line[0].x) * (line[i].y - line[0].y) !=
        (line[i].x - line[0].x) * (line[i - 1].y - line[0].y))
      return false;
  }
  return true;
}

Line vertices_of(OGRGeometryH curve, const std::string& name) {
  Line line(OGR_G_GetPointCount(curve));
  for (int i = 0; Point & vertex : line) {
    OGR_G_GetPoint(curve, i++, &vertex.x, &vertex.y, &vertex.z);
    if (!std::isfinite(vertex.x + vertex.y + vertex.z))
      throw std::runtime_error(name + " has a vertex that is not finite; correct it");
  }
  // An editor gives each new vertex the height 0.
  constexpr double kSteepest = 2;
  for (std::size_t i = 1; i < line.size(); ++i) {
    if (line[i - 1].z * line[i].z == 0 && std::abs(line[i - 1].z + line[i].z) > kSteepest) {
      throw std::runtime_error(name + " has a vertex at the height 0, beside one at " +
                               to_text(line[i - 1].z + line[i].z) +
                               "; give it its height, or remove all with ogr2ogr -dim XY");
    }
  }
  if (is_straight(line))
    throw std::runtime_error(name + " has a ring that encloses nothing; correct or remove it");
  return line;
}

void add_polygons(OGRGeometryH shape, const std::string& name, PolygonFile& file) {
  if (OGR_G_IsEmpty(shape) != 0) return;
  const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_G_GetGeometryType(shape));
  const int parts = OGR_G_GetGeometryCount(shape);
  std::vector<Line>& rings = file.rings.lines;
  const std::size_t first = rings.size();
  if (type == wkbPolygon) {
    for (int i = 0; i < parts; ++i) {
      Line& ring = rings.emplace_back(vertices_of(OGR_G_GetGeometryRef(shape, i), name));
      if (!is_closed(ring)) ring.push_back(ring.front());
    }
  } else if (parts > 0) {
    for (int i = 0; i < parts; ++i) add_polygons(OGR_G_GetGeometryRef(shape, i), name, file);
    return;
  } else if (OGR_G_GetPointCount(shape) < 4 ||
             !is_closed(rings.emplace_back(vertices_of(shape, name)))) {
    throw std::runtime_error(name + " is " + (type == wkbPoint ? "a point" : "an open line") +
                             "; give only polygons, or closed lines");
  }
  file.polygons.push_back({rings.size() - first, OGR_G_Is3D(shape) != 0, name, type != wkbPolygon});
}

/// Makes a closed line that lies in an odd number of others an island in the smallest of them.
PolygonFile with_islands(const PolygonFile& file) {
  std::vector<std::vector<Line>> rings;
  std::vector<water::PolygonIndex> areas;
  std::vector<adaptive::Box> boxes;
  auto next = file.rings.lines.begin();
  for (const PolygonFile::Polygon& polygon : file.polygons) {
    const auto first = std::exchange(next, next + static_cast<int>(polygon.ring_count));
    boxes.push_back(areas.emplace_back(rings.emplace_back(first, next), Point{1, 1, 1}, 0).box());
  }
  const water::BoxTree tree(boxes);
  std::vector<bool> is_island(rings.size());
  for (int i = 0; i < std::ssize(rings); ++i) {
    std::vector<int> around;
    tree.for_each_meeting(boxes[i], [&](int other) {
      const auto holds = [&](const Point& at) { return areas[other].locate(at.x, at.y).is_inside; };
      if (file.polygons[i].is_line && file.polygons[other].is_line &&
          boxes[other].side() > boxes[i].side() && std::ranges::all_of(rings[i][0], holds))
        around.push_back(other);
    });
    is_island[i] = around.size() % 2 == 1;
    if (is_island[i])
      rings[std::ranges::min(around, {}, [&](int other) { return boxes[other].side(); })].push_back(
          rings[i][0]);
  }
  PolygonFile nested{{{}, file.rings.crs_wkt}, {}};
  for (std::size_t i = 0; i < rings.size(); ++i) {
    if (is_island[i]) continue;
    nested.polygons.push_back(file.polygons[i]);
    nested.polygons.back().ring_count = rings[i].size();
    nested.rings.lines.insert(nested.rings.lines.end(), rings[i].begin(), rings[i].end());
  }
  return nested;
}

}  // namespace

PolygonFile read_polygons(const std::string& flag, const std::string& path) {
  register_all_drivers();
  const std::string name = flag + " " + path;
  const Dataset dataset = open_vector(path);
  if (!dataset) throw std::runtime_error("cannot open " + name + "; give a file of polygons");
  const ErrorTrap trap;
  PolygonFile file;
  std::size_t skipped = 0;
  const int layers = GDALDatasetGetLayerCount(dataset.get());
  for (int i = 0; i < layers; ++i) {
    OGRLayerH layer = GDALDatasetGetLayer(dataset.get(), i);
    if (layers > 1 && OGR_L_GetGeomType(layer) == wkbNone) continue;
    const std::string place = layers > 1 ? name + ", layer " + OGR_L_GetName(layer) : name;
    if (!file.polygons.empty() && layer_crs(layer) != file.rings.crs_wkt) {
      throw std::runtime_error(place + " has another CRS than the layers before it; copy the " +
                               "water to a file of its own with ogr2ogr");
    }
    file.rings.crs_wkt = layer_crs(layer);
    const bool swap_axes = has_swapped_axes(OGR_L_GetSpatialRef(layer));
    while (const Feature feature = next_feature(layer, swap_axes)) {
      OGRGeometryH shape = OGR_F_GetGeometryRef(feature.get());
      const bool is_curved = shape != nullptr && OGR_G_HasCurveGeometry(shape, FALSE) != 0;
      const Geometry straight(is_curved ? OGR_G_GetLinearGeometry(shape, 0, nullptr) : nullptr,
                              OGR_G_DestroyGeometry);
      const std::size_t before = file.polygons.size();
      if (shape != nullptr) {
        add_polygons(straight ? straight.get() : shape,
                     place + ", feature " + std::to_string(OGR_F_GetFID(feature.get())), file);
      }
      skipped += file.polygons.size() == before ? 1 : 0;
    }
  }
  trap.check("cannot read " + name);
  if (skipped > 0 && file.polygons.empty())
    throw std::runtime_error(name + " holds no polygon; give a file that does");
  if (skipped > 0) warn(name + ": empty geometries skipped: " + std::to_string(skipped));
  return std::ranges::any_of(file.polygons, &PolygonFile::Polygon::is_line) ? with_islands(file)
                                                                            : file;
}

}  // namespace nlpum::plugin
