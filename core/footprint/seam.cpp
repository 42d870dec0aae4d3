// SPDX-License-Identifier: MIT
#include "footprint/seam.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace nlpum::footprint {
namespace {

/// A ramp needs a few of the lower points across it.
constexpr double kLeastSpacingsInBand = 4;
constexpr double kStationsInWidth = 6;
/// In widths. Stations within it have a say in a point's shift, and points in a station's offset.
constexpr double kSeamReach = 1.5;
/// The lower surface is probed across the outline, so many times in a width.
constexpr int kProbesOutside = 12;
constexpr int kProbesInside = 6;
constexpr std::size_t kProbes = kProbesInside + 1 + kProbesOutside;
/// The lower surface is water if its relief is below this share of the offset, out to a bank that
/// is within so many breadths of the upper survey.
constexpr double kWaterRelief = 0.03;
constexpr double kFarthestShore = 2;
constexpr int kProbesToShore = 96;

/// The width of a round survey, and twice that of a long one.
double breadth_of(const Footprint& outline) {
  const double perimeter = outline.perimeter();
  return perimeter > 0 ? 4 * outline.area() / perimeter : 0;
}

/// Places at even steps along a ring, of at most `step`.
Line spaced_along(const Line& ring, double aspect, double step) {
  std::vector<double> along{0};
  for (std::size_t i = 1; i < ring.size(); ++i) {
    along.push_back(along.back() +
                    std::hypot((ring[i].x - ring[i - 1].x) * aspect, ring[i].y - ring[i - 1].y));
  }
  if (along.back() == 0) return {ring[0]};
  const int count = static_cast<int>(std::ceil(along.back() / step));
  Line places;
  std::size_t end = 1;
  for (int i = 0; i < count; ++i) {
    const double at = along.back() * i / count;
    while (along[end] <= at) ++end;
    const double share = (at - along[end - 1]) / (along[end] - along[end - 1]);
    places.push_back({std::lerp(ring[end - 1].x, ring[end].x, share),
                      std::lerp(ring[end - 1].y, ring[end].y, share)});
  }
  return places;
}

/// Adds the probes of each station, from the inside out.
void add_probes(const Line& stations, const Seam& seam, Line& probes) {
  const double aspect = seam.upper.aspect;
  const std::size_t count = stations.size();
  for (std::size_t i = 0; i < count; ++i) {
    const Point& last = stations[(i + count - 1) % count];
    const Point& next = stations[(i + 1) % count];
    const Point out{next.y - last.y, (last.x - next.x) * aspect};
    const double length = std::hypot(out.x, out.y);
    const double step = length > 0 ? seam.width / kProbesOutside / length : 0;
    for (int k = -kProbesInside; k <= kProbesOutside; ++k) {
      probes.push_back(
          {stations[i].x + k * step * out.x / aspect, stations[i].y + k * step * out.y});
    }
  }
}

/// The lower surface under the upper at a station of a ring, from the heights at the ring's probes.
/// The stations on both sides count, since one line of probes may follow a contour of a hillside.
adaptive::Range heights_under(std::span<const double> ring, std::size_t station) {
  const std::size_t count = ring.size() / kProbes;
  adaptive::Range under;
  for (const std::size_t near : {station + count - 1, station, station + 1}) {
    for (const double z : ring.subspan(near % count * kProbes, kProbesInside)) under.add(z);
  }
  return under;
}

/// The share of the width over which the lower surface goes on as it was under the upper. An offset
/// from the flat surface of a lake says nothing of its shore, which must not be lowered.
double share_alike(std::span<const double> probes, adaptive::Range under, double offset) {
  constexpr double kMostGrowth = 20;    // Of the relief. Rolling ground stays well below it.
  constexpr double kNegligible = 0.01;  // Of the offset.
  const double allowed = kMostGrowth * under.length() + kNegligible * std::abs(offset);
  int steps = 1;
  while (steps < kProbesOutside && under.nearest(probes[kProbesInside + steps]) <= allowed) ++steps;
  return static_cast<double>(steps) / kProbesOutside;
}

/// Follows the lower surface outward from a station, and returns the water if it is flat up to a
/// bank. `probes` are those of the station.
std::optional<FlatWater> water_beside(const Seam& seam, std::span<const Point> probes,
                                      adaptive::Range under, double offset,
                                      const HeightsAt& lower) {
  if (!(under.length() < kWaterRelief * std::abs(offset))) return std::nullopt;
  const double margin = kWaterRelief / 2 * std::abs(offset) + 4 * under.length();
  const adaptive::Range level{under.low - margin, under.high + margin};
  const Point& from = probes[kProbesInside];
  const Point& to = probes.back();
  const double step = seam.reach() / kProbesToShore;
  Line ray;
  for (int i = 1; i <= kProbesToShore; ++i) {
    const double share = i * step / seam.width;
    ray.push_back({from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)});
  }
  // Most rays end soon, so they are followed a few probes at a time.
  constexpr int kAtOnce = 16;
  for (int first = 0; first < kProbesToShore; first += kAtOnce) {
    const std::vector<double> found = lower(std::span(ray).subspan(first, kAtOnce));
    for (int i = 0; i < kAtOnce; ++i) {
      if (level.nearest(found[i]) == 0) continue;
      if ((found[i] - level.middle()) * offset > 0) return std::nullopt;
      return FlatWater{{from.x, from.y, 1.5 * (first + i + 1) * step}, level};
    }
  }
  return std::nullopt;
}

/// The radius is in units of y.
adaptive::Box box_of_disc(const adaptive::Disc& disc, double aspect) {
  const auto [x, y, north] = disc;
  const double east = north / aspect;
  return {{x - east, x + east}, {y - north, y + north}};
}

std::vector<adaptive::Box> water_boxes(const Seam& seam) {
  std::vector<adaptive::Box> boxes;
  boxes.reserve(seam.water.size());
  for (const FlatWater& water : seam.water)
    boxes.push_back(box_of_disc(water.disc, seam.upper.aspect));
  return boxes;
}

std::vector<adaptive::Box> station_boxes(const Seam& seam) {
  const double radius = kSeamReach * seam.width + seam.upper.margin;
  std::vector<adaptive::Box> boxes;
  boxes.reserve(seam.stations.size());
  for (const SeamStation& at : seam.stations)
    boxes.push_back(box_of_disc({at.x, at.y, radius}, seam.upper.aspect));
  return boxes;
}

}  // namespace

double Seam::reach() const {
  return std::max(kSeamReach * width, kFarthestShore * breadth_of(upper));
}

Seam plan_seam(Footprint upper, double spacing) {
  // The geometric mean is wide beside the spacing, so no step shows, and narrow beside the survey.
  const double width =
      std::max(std::sqrt(spacing * breadth_of(upper)), kLeastSpacingsInBand * spacing);
  // Points of the two surveys that nearly coincide would make a spike of their noise.
  upper.margin += spacing / 4;
  return {std::move(upper), width};
}

void measure_seam(Seam& seam, const HeightsAt& upper, const HeightsAt& lower) {
  Line places;
  Line probes;
  std::vector<std::size_t> ring_sizes;
  for (const Line& ring : seam.upper.rings) {
    const Line stations = spaced_along(ring, seam.upper.aspect, seam.width / kStationsInWidth);
    places.insert(places.end(), stations.begin(), stations.end());
    add_probes(stations, seam, probes);
    ring_sizes.push_back(stations.size());
  }
  const std::vector<double> above = upper(places);
  const std::vector<double> below = lower(probes);
  std::size_t i = 0;
  for (const std::size_t count : ring_sizes) {
    const auto ring = std::span(below).subspan(i * kProbes, count * kProbes);
    for (std::size_t station = 0; station < count; ++station, ++i) {
      const auto across = ring.subspan(station * kProbes, kProbes);
      const double offset = above[i] - across[kProbesInside];
      adaptive::Range under = heights_under(ring, station);
      const double width = seam.width * share_alike(across, under, offset);
      under.add(across[kProbesInside]);
      const std::optional<FlatWater> water =
          water_beside(seam, std::span(probes).subspan(i * kProbes, kProbes), under, offset, lower);
      if (water) seam.water.push_back(*water);
      seam.stations.push_back({places[i].x, places[i].y, water ? 0 : offset, width});
    }
  }
}

SeamIndex::SeamIndex(const Seam& seam)
    : seam_(seam),
      outline_(seam.upper.rings, {seam.upper.aspect, 1},
               kSeamReach * seam.width + seam.upper.margin),
      stations_(station_boxes(seam)),
      water_(water_boxes(seam)) {
  for (const FlatWater& water : seam.water) levels_.add(water.level);
}

double SeamIndex::beyond(const Point& point) const {
  const water::Position at = outline_.locate(point.x, point.y);
  if (at.is_inside) return 0;
  bool is_water = false;
  if (point.z >= levels_.low && point.z <= levels_.high) {
    water_.for_each_meeting({{point.x, point.x}, {point.y, point.y}}, [&](int i) {
      const auto& [disc, level] = seam_.water[i];
      is_water = is_water ||
                 (level.nearest(point.z) == 0 && std::hypot((disc.x - point.x) * seam_.upper.aspect,
                                                            disc.y - point.y) < disc.radius);
    });
  }
  return is_water ? 0 : at.distance - seam_.upper.margin;
}

double SeamIndex::shift(const Point& point, double distance) const {
  if (distance >= seam_.width) return 0;
  const double reach = adaptive::square(kSeamReach * seam_.width + seam_.upper.margin);
  const double step = adaptive::square(seam_.width / kStationsInWidth);
  // Shepard's weights average over a stretch as long as the distance, so noise leaves no streaks.
  double total = 0;
  double offset = 0;
  double width = 0;
  stations_.for_each_meeting({{point.x, point.x}, {point.y, point.y}}, [&](int i) {
    const SeamStation& station = seam_.stations[i];
    const double squared = adaptive::square((station.x - point.x) * seam_.upper.aspect) +
                           adaptive::square(station.y - point.y);
    const double weight = adaptive::square(std::max(reach - squared, 0.0) / (squared + step / 2));
    total += weight;
    offset += weight * station.offset;
    width += weight * station.width;
  });
  if (total == 0) return 0;
  // An S-curve would put a ledge round a lake bed.
  const double share = std::max(1 - distance / (width / total), 0.0);
  // Past the last station the shift fades out.
  constexpr double kLeastWeight = 0.1;
  return offset / (total + kLeastWeight) * share;
}

bool SeamIndex::meets(std::span<const Line> polygon) const {
  const auto any_vertex = [](std::span<const Line> rings, const water::PolygonIndex& other) {
    return std::ranges::any_of(rings, [&](const Line& ring) {
      return std::ranges::any_of(
          ring, [&](const Point& vertex) { return other.locate(vertex.x, vertex.y).is_inside; });
    });
  };
  return any_vertex(polygon, outline_) ||
         any_vertex(seam_.upper.rings, {polygon, {seam_.upper.aspect, 1}, 0});
}

}  // namespace nlpum::footprint
