// SPDX-License-Identifier: MIT
#include "job/water.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "base/parallel.hpp"
#include "filter/known_lines.hpp"
#include "filter/surface/sites.hpp"
#include "out_of_core/out_of_core.hpp"
#include "support/gdal.hpp"
#include "water/given.hpp"

namespace nlpum::plugin {
namespace {

Point lengths_of_units(const Layout& layout, const adaptive::Box& box) {
  const Axes& axes = layout.axes;
  const CloudUnits units{layout.geographic ? kMetresPerDegree : axes.metres,
                         axes.z_scale * axes.metres * (axes.z_is_depth ? -1 : 1),
                         layout.geographic};
  return units.frame_of(box).scale;
}

struct DropPoints {
  enum Kept { kOnLand, kStanding };
  WaterLayer water;
  Kept kept = kOnLand;
  bool keeps_some = false;  ///< Whether a batch is left whole rather than emptied.

  std::size_t operator()(PointBatch& batch, int threads) const {
    const std::shared_ptr<const water::Waters> waters = water.open();
    std::vector<std::uint8_t> is_kept(batch.points.size());
    parallel_chunks(is_kept.size(), 4096, threads, [&](std::size_t first, std::size_t count) {
      for (std::size_t i = first; i < first + count; ++i) {
        const Point& point = batch.points[i];
        const water::Place place = waters->at(point.x, point.y);
        is_kept[i] =
            kept == kOnLand ? !place.is_wet : place.is_wet && waters->is_above(place, point.z);
      }
    });
    if (keeps_some && std::ranges::count(is_kept, 1) == 0) return 0;
    auto next = is_kept.begin();
    return batch.drop([&](const Point& /*point*/) { return *next++ == 0; });
  }
};

/// A cloud that lies wholly in the water stays, since a surface needs a point.
std::size_t drop_points_in(const WaterLayer& water, Cloud& cloud) {
  const std::size_t before = cloud.size();
  const Cloud stored = cloud.workspace() ? cloud : Cloud();
  cloud.change(DropPoints{water, DropPoints::kOnLand, !cloud.workspace()});
  if (cloud.size() == 0) cloud = stored;
  return before - cloud.size();
}

std::string describe(const water::WaterModel& model) {
  double total = 0;
  double largest = 0;
  std::size_t rivers = 0;
  adaptive::Range levels;
  for (const water::Body& body : model.bodies) {
    const double area = water::area_of(body.rings) * model.metres.x * model.metres.y;
    const adaptive::Range own = adaptive::measure(body.rings[0], 1).heights;
    total += area;
    rivers += own.length() > 0 ? 1 : 0;
    if (area >= largest) std::tie(largest, levels) = std::tie(area, own);
  }
  std::string text = CPLSPrintf("%zu flat and %zu falling, of %.0f m2; the largest ",
                                model.bodies.size() - rivers, rivers, total);
  return text + (levels.length() > 0
                     ? CPLSPrintf("falls from %.6g to %.6g", levels.high, levels.low)
                     : CPLSPrintf("lies at %.6g", levels.low));
}

/// Gathers the polygons that have one fault into one warning, which names the first.
struct Complaint {
  std::string first;
  std::size_t count = 0;

  void add(const std::string& text) {
    if (count++ == 0) first = text;
  }
  void publish() const {
    if (count > 0)
      warn(first + (count > 1 ? CPLSPrintf(" (and %zu more like it)", count - 1) : ""));
  }
};

}  // namespace

WaterSource::WaterSource(const Request& request) : path_(request.water), read_(request.read) {
  if (path_.empty()) return;
  if (!request.gdal_algorithm.empty())
    throw std::invalid_argument("-water needs nlpum's own methods; leave out -a");
  file_ = read_polygons("-water", path_);
}

std::vector<water::Body> WaterSource::given_bodies(const LayerPoints& band, const Layout& layout,
                                                   const Point& metres, int threads) const {
  const Cloud& ground = band.base.size() > 0 ? band.base : band.cloud;
  const adaptive::Box box = ground.extent().box;
  std::vector<Line> rings = place_with_heights(
      path_, file_.rings, read_, {box, layout.geographic, layout.crs_wkt, band.source_units});
  std::vector<water::Polygon> polygons;
  auto next = std::make_move_iterator(rings.begin());
  for (const PolygonFile::Polygon& polygon : file_.polygons) {
    const auto first = std::exchange(next, next + static_cast<int>(polygon.ring_count));
    polygons.push_back({{first, next}, polygon.has_heights});
  }
  const auto show = [&](const water::PointVisitor& visit) {
    for (std::size_t i = 0; i < ground.batch_count(); ++i)
      ground.look_at(i, [&](const PointBatch& batch) { visit(batch.points); });
  };
  const auto count = static_cast<double>(ground.size());
  const double spacing =
      std::max(std::sqrt(box.x.length() * metres.x * box.y.length() * metres.y / count),
               box.side() * metres.y / count);

  constexpr double kFarFromShore = 5;  // In metres.
  Complaint unmeasured;
  Complaint misplaced;
  Complaint stepped;
  std::vector<water::Body> bodies;
  auto polygon = file_.polygons.begin();
  for (auto& [body, above_shore, other] :
       water::settle_levels(std::move(polygons), {show, spacing, threads}, metres)) {
    const auto& [ring_count, has_heights, name] = *polygon++;
    if (body.rings.empty()) {
      unmeasured.add(name + " was left out, since no point is near it; give it a height");
      continue;
    }
    if (has_heights && std::abs(above_shore) > kFarFromShore) {
      misplaced.add(name +
                    CPLSPrintf(" lies %.3g m %s its shore", std::abs(above_shore),
                               above_shore > 0 ? "above" : "below") +
                    "; if its heights are wrong, remove them with ogr2ogr -dim XY");
    }
    if (other != water::kNone) {
      stepped.add(name + " meets " + file_.polygons[other].name +
                  " at another level, which leaves a step; if there is no weir, give both heights");
    }
    bodies.push_back(std::move(body));
  }
  for (const Complaint& complaint : {unmeasured, misplaced, stepped}) complaint.publish();
  return bodies;
}

WaterLayer WaterSource::settle(LayerPoints& band, const Layout& layout, int threads) const {
  if (band.water.empty() && file_.polygons.empty()) return {};
  const Point metres = lengths_of_units(layout, band.cloud.extent().box);
  water::WaterModel model{
      path_.empty() ? std::move(band.water) : given_bodies(band, layout, metres, threads), metres,
      std::hypot(layout.grid.x_step * metres.x, layout.grid.y_step * metres.y), layout.geographic};
  const std::size_t beds =
      read_.needs_top() ? 0 : std::erase_if(model.bodies, [](auto& body) { return body.has_bed; });
  if (beds > 0) band.notes.push_back("bodies of water shown by their bed: " + std::to_string(beds));
  if (model.bodies.empty()) return {};
  band.notes.push_back((path_.empty() ? "water found: " : "water given: ") + describe(model));
  const auto& workspace = band.cloud.workspace() ? band.cloud.workspace() : band.base.workspace();
  WaterLayer water(std::move(model), workspace.get());
  if (path_.empty()) return water;
  const std::size_t dropped = drop_points_in(water, band.base.size() > 0 ? band.base : band.cloud);
  if (dropped > 0) band.notes.push_back("points in the water left out: " + std::to_string(dropped));
  return water;
}

Cloud standing_on(const WaterLayer& water, Cloud top) {
  top.change(DropPoints{water, DropPoints::kStanding});
  return top;
}

}  // namespace nlpum::plugin
