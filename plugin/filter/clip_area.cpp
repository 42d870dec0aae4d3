// SPDX-License-Identifier: MIT
#include "filter/clip_area.hpp"

#include <cpl_vsi.h>

#include <algorithm>
#include <stdexcept>

#include "support/text.hpp"
#include "support/vector_layer.hpp"

namespace nlpum::plugin {
namespace {

using Geometry = std::unique_ptr<void, decltype(&OGR_G_DestroyGeometry)>;

Geometry own(OGRGeometryH geometry) { return {geometry, OGR_G_DestroyGeometry}; }

void add_polygons(OGRGeometryH geometry, const std::string& source, OGRGeometryH polygons) {
  if (geometry == nullptr || OGR_G_IsEmpty(geometry) != 0) return;
  const Geometry parts = own(OGR_G_ForceToMultiPolygon(OGR_G_Clone(geometry)));
  if (wkbFlatten(OGR_G_GetGeometryType(parts.get())) != wkbMultiPolygon) {
    throw std::runtime_error("-clipsrc needs polygons, but " + source + " holds a " +
                             OGR_G_GetGeometryName(geometry));
  }
  for (int i = 0; i < OGR_G_GetGeometryCount(parts.get()); ++i) {
    OGR_G_AddGeometry(polygons, OGR_G_GetGeometryRef(parts.get(), i));
  }
}

bool is_wkt(const std::string& source) {
  const std::string text = lower_case(trimmed(source));
  VSIStatBufL status;
  return (text.starts_with("polygon") || text.starts_with("multipolygon")) &&
         text.find_first_of("( ") != std::string::npos && VSIStatL(source.c_str(), &status) != 0;
}

void add_wkt(std::string text, OGRGeometryH polygons) {
  char* rest = text.data();
  OGRGeometryH parsed = nullptr;
  const OGRErr status = OGR_G_CreateFromWkt(&rest, nullptr, &parsed);
  const Geometry geometry = own(parsed);
  if (status != OGRERR_NONE || !trimmed(rest).empty()) {
    throw std::invalid_argument("-clipsrc: " + in_quotes(text) + " is not valid WKT");
  }
  add_polygons(geometry.get(), in_quotes(text), polygons);
}

void add_dataset(const ClipOptions& clip, OGRGeometryH polygons) {
  const Dataset dataset = open_vector(clip.source);
  if (!dataset) {
    throw std::runtime_error("-clipsrc: cannot open " + clip.source +
                             "; give four numbers, polygon WKT or a vector dataset");
  }
  Selection selection{clip.layer,      clip.sql,      clip.where,
                      "-clipsrclayer", "-clipsrcsql", "-clipsrcwhere"};
  if (clip.layer.empty() && GDALDatasetGetLayerCount(dataset.get()) > 0) {
    selection.layer = OGR_L_GetName(GDALDatasetGetLayer(dataset.get(), 0));
  }
  const VectorLayer layer(dataset.get(), clip.source, selection);
  while (const Feature feature = layer.next()) {
    add_polygons(OGR_F_GetGeometryRef(feature.get()), clip.source, polygons);
  }
}

Geometry load_polygons(const ClipOptions& clip) {
  const ErrorTrap trap;
  Geometry polygons = own(OGR_G_CreateGeometry(wkbMultiPolygon));
  if (is_wkt(clip.source)) {
    add_wkt(clip.source, polygons.get());
  } else {
    add_dataset(clip, polygons.get());
  }
  trap.check("-clipsrc: cannot read " + clip.source);
  const int count = OGR_G_GetGeometryCount(polygons.get());
  if (count == 0) throw std::runtime_error("-clipsrc selects no polygon of " + clip.source);
  // Left as they are, two polygons would cancel where they overlap.
  if (count > 1) polygons = own(OGR_G_UnionCascaded(polygons.get()));
  trap.check("-clipsrc: cannot merge the polygons; repair them with ogr2ogr -makevalid",
             polygons != nullptr);
  return polygons;
}

}  // namespace

ClipArea::ClipArea(const ReadOptions& options) : bounds_(options.spat) {
  const ClipOptions& clip = options.clip;
  if (clip.rectangle) narrow(*clip.rectangle);
  if (clip.source.empty() || clip.is_spat_extent()) {
    if (!(clip.layer + clip.sql + clip.where).empty()) {
      warn("-clipsrclayer, -clipsrcsql and -clipsrcwhere are ignored without a -clipsrc dataset");
    }
    return;
  }
  const Geometry polygons = load_polygons(clip);
  OGREnvelope box;
  OGR_G_GetEnvelope(polygons.get(), &box);
  narrow({box.MinX, box.MinY, box.MaxX, box.MaxY});
  const ErrorTrap trap;
  polygons_.reset(OGRCreatePreparedGeometry(polygons.get()));
  trap.check("-clipsrc: cannot use the polygons", polygons_ != nullptr);
}

void ClipArea::narrow(const Rectangle& to) {
  const Rectangle from = bounds_.value_or(to);
  bounds_ = {std::max(from.x_min, to.x_min), std::max(from.y_min, to.y_min),
             std::min(from.x_max, to.x_max), std::min(from.y_max, to.y_max)};
}

bool ClipArea::touches(const Rectangle& box) const {
  if (!bounds_) return true;
  if (box.x_max < bounds_->x_min || box.x_min > bounds_->x_max || box.y_max < bounds_->y_min ||
      box.y_min > bounds_->y_max) {
    return false;
  }
  if (!polygons_ || box.x_min >= box.x_max || box.y_min >= box.y_max) return true;
  OGRGeometryH ring = OGR_G_CreateGeometry(wkbLinearRing);
  for (const int corner : {0, 1, 3, 2, 0}) {
    OGR_G_AddPoint_2D(ring, corner % 2 == 0 ? box.x_min : box.x_max,
                      corner < 2 ? box.y_min : box.y_max);
  }
  const std::unique_ptr<void, decltype(&OGR_G_DestroyGeometry)> polygon(
      OGR_G_CreateGeometry(wkbPolygon), OGR_G_DestroyGeometry);
  OGR_G_AddGeometryDirectly(polygon.get(), ring);
  return OGRPreparedGeometryIntersects(polygons_.get(), polygon.get()) != 0;
}

void ClipArea::remove_outside(PointBatch& batch) const {
  if (!bounds_) return;
  const Rectangle box = *bounds_;
  const Geometry probe = own(OGR_G_CreateGeometry(wkbPoint));
  const ErrorTrap trap;
  batch.drop([&](const Point& p) {
    if (p.x < box.x_min || p.x > box.x_max || p.y < box.y_min || p.y > box.y_max) return true;
    if (!polygons_) return false;
    OGR_G_SetPoint_2D(probe.get(), 0, p.x, p.y);
    return OGRPreparedGeometryIntersects(polygons_.get(), probe.get()) == 0;
  });
  trap.check("-clipsrc: cannot use the polygons");
}

}  // namespace nlpum::plugin
