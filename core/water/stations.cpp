// SPDX-License-Identifier: MIT
#include "water/stations.hpp"

#include <bit>
#include <mutex>
#include <numeric>
#include <tuple>

#include "base/parallel.hpp"
#include "water/level/level.hpp"

namespace nlpum::water {
namespace {

/// The shore is looked for within so many spacings, and then four times as far, and so on.
constexpr double kFirstReach = 1.5;
constexpr int kSearches = 3;

Point scaled(const Point& point, const Point& by) {
  return {point.x * by.x, point.y * by.y, point.z * by.z};
}

std::vector<Line> scaled(std::vector<Line> rings, const Point& by) {
  for (Line& ring : rings) {
    for (Point& vertex : ring) vertex = scaled(vertex, by);
  }
  return rings;
}

/// Adds the polygon's stations to it as vertices.
Outline outline_of(Polygon& polygon, const Point& metres, double spacing, double range) {
  const double fine = vertex_step(scaled(polygon.rings, metres));
  // Stations that are closer than the points would find nothing more.
  const double step = std::clamp(spacing, fine, 4 * fine);
  polygon.rings = densified(polygon.rings, step / metres.y, metres.x / metres.y);
  Outline outline{scaled(polygon.rings, metres), {}, {}, {}, fine};
  outline.reindex(range);
  for (const Line& ring : outline.rings)
    outline.vertices.insert(outline.vertices.end(), ring.begin(), ring.end());
  outline.stations.resize(outline.vertices.size());
  return outline;
}

std::uint64_t lot_of(const Point& point) {
  constexpr std::uint64_t kMix = 0x9E3779B97F4A7C15U;
  std::uint64_t bits = 0;
  for (const double value : {point.x, point.y, point.z})
    bits = std::rotl((bits ^ std::bit_cast<std::uint64_t>(value)) * kMix, 32);
  return bits * kMix >> 1;
}

struct Sighting {
  Outline* outline;
  Position position;
  Point point;

  void record() const {
    std::vector<Station>& stations = outline->stations;
    if (position.is_inside) {
      outline->highest = std::max(outline->highest, point.z);
      // An outline may have been drawn a little way up the bank.
      if (position.distance < outline->margin) return;
      const std::uint64_t lot = lot_of(point);
      Station& station = stations[(lot >> 20) % stations.size()];
      if (lot < station.lot) std::tie(station.lot, station.inside) = std::tie(lot, point);
      return;
    }
    // A side's point goes to its nearer end.
    const Point* const ends = &outline->vertices[position.side];
    Station& station =
        stations[position.side + (distance(point, ends[1]) < distance(point, ends[0]) ? 1 : 0)];
    if (std::tie(position.distance, point.z) < std::tie(station.distance, station.shore))
      std::tie(station.distance, station.shore) = std::tie(position.distance, point.z);
  }
};

/// Calls use(points, their box) for each square of a coarse grid that has any. Taken in a random
/// order, each point would search for its polygon, and fetch it from memory.
template <class Use>
void for_each_square(std::span<const Point> points, const Use& use) {
  constexpr int kSide = 64;
  const adaptive::Box whole = adaptive::measure(points, 1).box;
  const double scale = whole.side() > 0 ? (kSide - 0.5) / whole.side() : 0;
  const auto square_of = [&](const Point& point) {
    return kSide * static_cast<int>((point.y - whole.y.low) * scale) +
           static_cast<int>((point.x - whole.x.low) * scale);
  };
  std::vector<int> places(kSide * kSide + 1);
  for (const Point& point : points) ++places[square_of(point) + 1];
  std::partial_sum(places.begin(), places.end(), places.begin());
  std::vector<Point> sorted(points.size());
  for (const Point& point : points) sorted[places[square_of(point)]++] = point;
  for (int first = 0; const int end : places) {
    const std::span square(sorted.data() + first, sorted.data() + end);
    adaptive::Box box;
    for (const Point& point : square) box.add({{point.x, point.x}, {point.y, point.y}});
    if (!square.empty()) use(square, box);
    first = end;
  }
}

/// `wanted` is null, or holds the only places whose points are looked at.
void survey(std::span<Outline> outlines, const BoxTree* wanted, const PointSource& source,
            const Point& metres, double range) {
  constexpr std::size_t kChunk = 1 << 17;
  const BoxTree tree = tree_of(outlines);
  const auto look = [&](std::span<const Point> square, const adaptive::Box& box,
                        std::vector<Sighting>& seen) {
    if (wanted != nullptr && !wanted->meets(box)) return;
    std::vector<Outline*> near;
    tree.for_each_meeting(box, [&](int i) { near.push_back(&outlines[i]); });
    for (const Point& point : square) {
      if (wanted != nullptr && !wanted->may_hold(point.x, point.y)) continue;
      const auto first = std::ssize(seen);
      for (Outline* outline : near) {
        if (!outline->index.may_reach(point.x, point.y)) continue;
        const Position position = outline->index.locate(point.x, point.y);
        if (position.is_inside || position.distance <= range)
          seen.push_back({outline, position, point});
      }
      // One body's water is not another's shore.
      const auto is_on_land = [](const Sighting& one) { return !one.position.is_inside; };
      if (!std::all_of(seen.begin() + first, seen.end(), is_on_land))
        seen.erase(std::remove_if(seen.begin() + first, seen.end(), is_on_land), seen.end());
    }
  };
  std::mutex recording;
  source.show([&](std::span<const Point> points) {
    parallel_chunks(points.size(), kChunk, source.threads, [&](std::size_t first, std::size_t n) {
      std::vector<Point> chunk(n);
      std::ranges::transform(points.subspan(first, n), chunk.begin(),
                             [&](const Point& point) { return scaled(point, metres); });
      std::vector<Sighting> seen;
      for_each_square(chunk, [&](std::span<const Point> square, const adaptive::Box& box) {
        look(square, box, seen);
      });
      const std::lock_guard lock(recording);
      for (const Sighting& sighting : seen) sighting.record();
    });
  });
}

}  // namespace

BoxTree tree_of(std::span<const Outline> outlines) {
  std::vector<adaptive::Box> boxes;
  for (const Outline& outline : outlines) boxes.push_back(outline.index.box());
  return BoxTree(boxes);
}

std::vector<Outline> survey_outlines(std::span<Polygon> polygons, const PointSource& points,
                                     const Point& metres) {
  double range = std::max(kFirstReach * points.spacing, 2 * kTouching);
  std::vector<Outline> outlines(polygons.size());
  parallel_for(outlines.size(), points.threads, [&](std::size_t i) {
    outlines[i] = outline_of(polygons[i], metres, points.spacing, range);
  });
  survey(outlines, nullptr, points, metres, range);
  for (int search = 1; search < kSearches; ++search) {
    range *= 4;
    std::vector<adaptive::Box> lacking;
    for (std::size_t i = 0; i < outlines.size(); ++i) {
      if (polygons[i].has_heights || outlines[i].has_shore()) continue;
      outlines[i].reindex(range);
      lacking.push_back(outlines[i].index.box());
    }
    if (lacking.empty()) break;
    const BoxTree wanted(lacking);
    survey(outlines, &wanted, points, metres, range);
  }
  return outlines;
}

}  // namespace nlpum::water
