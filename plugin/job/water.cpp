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

/// Keeps the points that stand on the water, or else all the others.
struct ChooseStanding {
  WaterLayer water;
  bool keeps_standing = true;

  Done operator()(PointBatch& batch, int threads) const {
    const std::shared_ptr<const water::Waters> waters = water.open();
    std::vector<std::uint8_t> stands(batch.points.size());
    parallel_chunks(stands.size(), 4096, threads, [&](std::size_t first, std::size_t count) {
      for (std::size_t i = first; i < first + count; ++i) {
        const Point& point = batch.points[i];
        const water::Place place = waters->at(point.x, point.y);
        stands[i] = place.is_wet && waters->is_above(place, point.z) ? 1 : 0;
      }
    });
    auto next = stands.begin();
    batch.drop([&](const Point& /*point*/) { return (*next++ != 0) != keeps_standing; });
    return {};
  }
};

/// A boat or a tree in the water would raise the bank beside it. Lower points do no harm, and to
/// leave them out would only make a gap to fill. Returns how many were dropped.
std::size_t drop_above_banks(std::span<const water::Outcome> outcomes, const Point& metres,
                             Cloud& ground) {
  water::WaterModel brimful{{}, metres};
  for (const water::Outcome& outcome : outcomes) {
    if (!outcome.highest_bank) continue;
    brimful.bodies.push_back({outcome.body.rings});
    for (Line& ring : brimful.bodies.back().rings) {
      for (Point& vertex : ring) vertex.z += *outcome.highest_bank / metres.z;
    }
  }
  const std::size_t before = ground.size();
  if (!brimful.bodies.empty())
    ground.change(ChooseStanding{{std::move(brimful), ground.workspace().get()}, false});
  return before - ground.size();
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
  if (!path_.empty()) file_ = read_polygons("-water", path_);
}

std::vector<water::Body> WaterSource::given_bodies(LayerPoints& band, const Layout& layout,
                                                   const Point& metres, int threads) const {
  Cloud& ground = band.base.size() > 0 ? band.base : band.cloud;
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

  std::vector<water::Outcome> outcomes =
      water::settle_levels(std::move(polygons), {show, spacing, threads}, metres);
  if (const std::size_t dropped = drop_above_banks(outcomes, metres, ground); dropped > 0)
    band.notes.push_back("points left out that stand in the water: " + std::to_string(dropped));

  constexpr double kFarFromShore = 5;  // In metres.
  Complaint unmeasured;
  Complaint misplaced;
  Complaint stepped;
  std::vector<water::Body> bodies;
  auto polygon = file_.polygons.begin();
  for (auto& [body, above_shore, highest_bank, is_on_slope, other] : outcomes) {
    const auto& [ring_count, has_heights, name, is_line] = *polygon++;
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
    if (is_on_slope) {
      misplaced.add(
          name +
          " has a shore that is far from level, so it cuts into the land; check where it lies");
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

SettledWater WaterSource::settle(LayerPoints& band, const Layout& layout, int threads) const {
  if (band.water.empty() && file_.polygons.empty()) return {};
  const Point metres = lengths_of_units(layout, band.cloud.extent().box);
  water::WaterModel model{
      path_.empty() ? std::move(band.water) : given_bodies(band, layout, metres, threads), metres,
      std::hypot(layout.grid.x_step * metres.x, layout.grid.y_step * metres.y), layout.geographic};
  water::WaterModel bare = model;
  const std::size_t beds = std::erase_if(bare.bodies, [](auto& body) { return body.has_bed; });
  if (beds > 0 && read_.shows(SurfaceKind::kGround))
    band.notes.push_back("bodies of water shown by their bed: " + std::to_string(beds));
  if (const water::WaterModel& shown = read_.needs_top() ? model : bare; !shown.bodies.empty())
    band.notes.push_back((path_.empty() ? "water found: " : "water given: ") + describe(shown));
  const auto& workspace = band.cloud.workspace() ? band.cloud.workspace() : band.base.workspace();
  const auto layer_of = [&](water::WaterModel& bodies) {
    return bodies.bodies.empty() ? WaterLayer() : WaterLayer(std::move(bodies), workspace.get());
  };
  const WaterLayer all = layer_of(model);
  return {all, beds > 0 ? layer_of(bare) : all};
}

Cloud standing_on(const WaterLayer& water, Cloud top) {
  top.change(ChooseStanding{water});
  return top;
}

}  // namespace nlpum::plugin
