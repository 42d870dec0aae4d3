// SPDX-License-Identifier: MIT
#include "water/given.hpp"

#include <algorithm>
#include <bit>
#include <mutex>
#include <numeric>
#include <tuple>

#include "base/parallel.hpp"
#include "water/level/level.hpp"
#include "water/level/statistics.hpp"

namespace nlpum::water {
namespace {

/// The shore is looked for within so many spacings, and then four times as far, and so on.
constexpr double kFirstReach = 1.5;
constexpr int kSearches = 3;
/// A polygon whose perimeter squared is less than this many areas is under twice as long as it is
/// wide, and so has no direction to fall in.
constexpr double kLongShape = 18;
/// Outlines touch if they are this near, in metres.
constexpr double kTouching = 0.05;
/// Bodies that touch share a level, unless their own differ by more than this, as at a weir.
constexpr double kLowestWeir = 0.5;
constexpr double kHighShore = 1.5;
constexpr double kSameLevel = 0.01;

/// What was seen at one vertex of an outline. Neither depends on the order of the points.
struct Station {
  double distance = HUGE_VAL;  ///< Of the point on land that is nearest to the outline here.
  double shore = NAN;
  std::uint64_t lot = UINT64_MAX;  ///< The lowest lot wins, which makes `inside` a random sample.
  Point inside{0, 0, NAN};
};

/// A polygon in metres, with z up.
struct Outline {
  std::vector<Line> rings;
  std::vector<Point> vertices;  ///< Those of all the rings.
  PolygonIndex index;
  std::vector<Station> stations;
  double margin = 0;  ///< Points inside show the surface only if they are farther from the outline.
  double highest = -HUGE_VAL;  ///< Of the points inside.

  void reindex(double range) { index = {rings, {1, 1, 1}, std::max(range, margin)}; }
  [[nodiscard]] bool has_shore() const {
    return std::ranges::count_if(stations, [](auto& at) { return !std::isnan(at.shore); }) >= 3;
  }
  [[nodiscard]] bool is_long() const {
    return adaptive::square(perimeter_of(rings)) > kLongShape * area_of(rings);
  }
};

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
  const std::vector<Line> rings = scaled(polygon.rings, metres);
  Outline outline{rings, {}, {rings, {1, 1, 1}, std::max(range, fine)}, {}, fine};
  for (const Line& ring : rings)
    outline.vertices.insert(outline.vertices.end(), ring.begin(), ring.end());
  outline.stations.resize(outline.vertices.size());
  return outline;
}

BoxTree tree_of(std::span<const Outline> outlines) {
  std::vector<adaptive::Box> boxes;
  for (const Outline& outline : outlines) boxes.push_back(outline.index.box());
  return BoxTree(boxes);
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

/// The same points, square by square. In a random order, each would fetch its polygon from memory.
std::vector<Point> in_squares(std::span<const Point> points) {
  constexpr int kSide = 32;
  const adaptive::Box box = adaptive::measure(points, 1).box;
  const double scale = box.side() > 0 ? (kSide - 0.5) / box.side() : 0;
  const auto square_of = [&](const Point& point) {
    return kSide * static_cast<int>((point.y - box.y.low) * scale) +
           static_cast<int>((point.x - box.x.low) * scale);
  };
  std::vector<int> starts(kSide * kSide + 1);
  for (const Point& point : points) ++starts[square_of(point) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Point> sorted(points.size());
  for (const Point& point : points) sorted[starts[square_of(point)]++] = point;
  return sorted;
}

void survey(std::span<Outline> outlines, const PointSource& source, const Point& metres,
            double range) {
  constexpr std::size_t kChunk = 1 << 17;
  const BoxTree tree = tree_of(outlines);
  const auto look = [&](const Point& point, std::vector<Sighting>& seen) {
    const auto first = std::ssize(seen);
    tree.for_each_meeting({{point.x, point.x}, {point.y, point.y}}, [&](int i) {
      const Position position = outlines[i].index.locate(point.x, point.y);
      if (position.is_inside || position.distance <= range)
        seen.push_back({&outlines[i], position, point});
    });
    // One body's water is not another's shore.
    const auto is_on_land = [](const Sighting& one) { return !one.position.is_inside; };
    if (!std::all_of(seen.begin() + first, seen.end(), is_on_land))
      seen.erase(std::remove_if(seen.begin() + first, seen.end(), is_on_land), seen.end());
  };
  std::mutex recording;
  source.show([&](std::span<const Point> points) {
    parallel_chunks(points.size(), kChunk, source.threads, [&](std::size_t first, std::size_t n) {
      std::vector<Sighting> seen;
      for (const Point& point : in_squares(points.subspan(first, n)))
        look(scaled(point, metres), seen);
      const std::lock_guard lock(recording);
      for (const Sighting& sighting : seen) sighting.record();
    });
  });
}

/// The points inside may be of the surface, but also of the bed, of boats or of reeds. They are the
/// surface if many agree with the shore, or lie in one sheet below it, as between quays.
bool are_on_surface(const Levels& of_shore, const Levels& of_all,
                    std::span<const VertexHeight> heights) {
  constexpr double kPrecise = 0.05;
  constexpr double kSheetDepth = 4;  // In standard deviations.
  const std::vector<double> above = heights_above(of_shore, heights, Evidence::kReturn);
  if (above.empty()) return true;  // There is no shore.
  const double scatter = scatter_about(of_all, heights);
  const double depth = -median(above);
  return depth > kSheetDepth * scatter ||
         (3 * above.size() > heights.size() && std::abs(depth) < 2 * kPrecise &&
          scatter < kPrecise * std::sqrt(above.size()));
}

class LevelFit {
 public:
  explicit LevelFit(const Outline& outline) {
    if (outline.is_long()) triangulate_inside(outline);
    for (int i = 0; const Station& station : outline.stations) {
      if (!std::isnan(station.shore)) heights.push_back({i, station.shore, Evidence::kShore});
      ++i;
    }
    const std::size_t shore_count = heights.size();
    levels = fit();
    for (const Station& station : outline.stations) {
      if (std::isnan(station.inside.z)) continue;
      const int vertex = nearest_corner(outline, station.inside);
      if (station.inside.z > levels.at(vertex) + kLowestObject) continue;
      heights.push_back({vertex, station.inside.z, Evidence::kReturn});
    }
    if (heights.size() == shore_count) return;
    Levels of_all = fit();
    if (are_on_surface(levels, of_all, heights)) {
      levels = std::move(of_all);
    } else {
      heights.resize(shore_count);
    }
  }

  [[nodiscard]] Levels fit() const {
    return inside_.empty() ? one_level(heights) : fit_levels(mesh_, inside_, heights);
  }

  std::vector<VertexHeight> heights;
  Levels levels;

 private:
  [[nodiscard]] int nearest_corner(const Outline& outline, const Point& place) const {
    if (inside_.empty()) return 0;
    return std::ranges::min(
        mesh_.triangles[mesh_.locate(place.x, place.y)].corners, {}, [&](int i) {
          return i < std::ssize(outline.vertices) ? distance(outline.vertices[i], place) : HUGE_VAL;
        });
  }

  void triangulate_inside(const Outline& outline) {
    mesh_ = triangulate(outline.vertices);
    std::vector<bool> is_inside(mesh_.triangles.size());
    for (std::size_t i = 0; i < is_inside.size(); ++i) {
      if (mesh_.is_enclosing(mesh_.triangles[i])) continue;
      const auto [a, b, c] = mesh_.triangles[i].corners;
      const Point middle = centroid(outline.vertices[a], outline.vertices[b], outline.vertices[c]);
      is_inside[i] = outline.index.locate(middle.x, middle.y).is_inside;
    }
    // Where the polygon is narrower than its vertices are apart, triangles may cut it in two. Those
    // across a gap between neighbouring vertices mend it.
    const double step = 2 * vertex_step(outline.rings) * mesh_.scale.y;
    std::vector<std::vector<int>> groups = connected_groups(mesh_, is_inside);
    for (std::size_t i = 0; i < is_inside.size() && groups.size() > 1; ++i) {
      const auto [a, b, c] = mesh_.triangles[i].corners;
      const std::vector<Point>& at = mesh_.vertices;
      if (std::max({distance(at[a], at[b]), distance(at[b], at[c]), distance(at[c], at[a])}) < step)
        is_inside[i] = true;
    }
    if (groups.size() > 1) groups = connected_groups(mesh_, is_inside);
    if (!groups.empty()) inside_ = std::ranges::max(groups, {}, &std::vector<int>::size);
  }

  Triangulation mesh_;
  std::vector<int> inside_;
};

/// A vertex that is in no triangle, such as a ring's last, takes the level of the nearest that is.
void set_levels(Outline& outline, const Levels& levels) {
  std::vector<Point>& vertices = outline.vertices;
  for (int i = 0; i < std::ssize(vertices); ++i) {
    vertices[i].z = levels.at(i);
    if (!std::isnan(vertices[i].z)) continue;
    vertices[i].z = levels.at(std::ranges::min(
        levels.vertices, {}, [&](int other) { return distance(vertices[i], vertices[other]); }));
  }
}

/// Notes how the points on land lie beside an outline that has its level.
void measure_shore(const Outline& outline, double spacing, Outcome& outcome) {
  Body& body = outcome.body;
  std::vector<double> distances;
  std::vector<double> depths;
  for (std::size_t i = 0; i < outline.stations.size(); ++i) {
    const Station& station = outline.stations[i];
    if (std::isnan(station.shore)) continue;
    distances.push_back(station.distance);
    depths.push_back(outline.vertices[i].z - station.shore);
  }
  // The strip between a station and its nearest point is the area that one point has to itself.
  const double stretch = perimeter_of(outline.rings) / static_cast<double>(outline.stations.size());
  const double usual = quantile(distances, 0.75);
  body.spacing = std::fmin(std::max(std::sqrt(usual * stretch), kTouching), spacing);
  body.gap = std::fmax(usual, body.spacing / 2);
  if (depths.empty()) return;
  outcome.above_shore = quantile(depths, 0.9);
  const double bank = std::max(-std::ranges::min(depths), 0.0);
  if (outline.highest > std::ranges::min(outline.vertices, {}, &Point::z).z + bank + kLowestObject)
    outcome.highest_bank = bank;
}

/// The levels of the bodies that were settled before, at the vertices where they touch this one.
std::vector<std::pair<int, VertexHeight>> contacts_of(int own, std::span<const Outline> outlines,
                                                      const BoxTree& tree,
                                                      const std::vector<bool>& is_settled) {
  std::vector<std::pair<int, VertexHeight>> contacts;
  tree.for_each_meeting(outlines[own].index.box(), [&](int other) {
    if (!is_settled[other]) return;
    for (int i = 0; const Point& vertex : outlines[own].vertices) {
      const Position there = outlines[other].index.locate(vertex.x, vertex.y);
      // Deep inside the other, the nearest side is not known.
      const double z = std::isinf(there.distance) ? NAN : there.z;
      if ((there.is_inside || there.distance < kTouching) && !std::isnan(z))
        contacts.push_back({other, {i, z, Evidence::kNeighbour}});
      ++i;
    }
  });
  return contacts;
}

/// Returns false if nothing gives the outline a level.
bool fit_outline(Outline& outline, std::span<const std::pair<int, VertexHeight>> contacts,
                 Outcome& outcome) {
  LevelFit fit(outline);
  outcome.is_on_slope = std::ranges::count(fit.heights, Evidence::kReturn, &VertexHeight::kind) == 0 &&
      median(heights_above(fit.levels, fit.heights, Evidence::kShore)) > kHighShore;
  outcome.body.scatter = scatter_about(fit.levels, fit.heights);
  const std::size_t measured = fit.heights.size();
  for (const auto& [other, contact] : contacts) {
    if (std::abs(contact.z - fit.levels.at(contact.vertex)) > kLowestWeir) continue;
    fit.heights.push_back(contact);
  }
  if (fit.heights.empty()) return false;
  set_levels(outline, fit.heights.size() > measured ? fit.fit() : fit.levels);
  return true;
}

void copy_heights(std::span<const Point> vertices, double divisor, std::vector<Line>& rings) {
  auto vertex = vertices.begin();
  for (Line& ring : rings) {
    for (Point& own : ring) own.z = (vertex++)->z / divisor;
  }
}

}  // namespace

std::vector<Outcome> settle_levels(std::vector<Polygon> polygons, const PointSource& points,
                                   const Point& metres) {
  double range = std::max(kFirstReach * points.spacing, 2 * kTouching);
  std::vector<Outline> outlines;
  outlines.reserve(polygons.size());
  for (Polygon& polygon : polygons)
    outlines.push_back(outline_of(polygon, metres, points.spacing, range));
  survey(outlines, points, metres, range);
  for (int search = 1; search < kSearches; ++search) {
    range *= 4;
    bool is_needed = false;
    for (std::size_t i = 0; i < outlines.size(); ++i) {
      if (polygons[i].has_heights || outlines[i].has_shore()) continue;
      outlines[i].reindex(range);
      is_needed = true;
    }
    if (is_needed) survey(outlines, points, metres, range);
  }

  // A river meets the level of a lake, and a small body that of a large one.
  std::vector<std::tuple<bool, bool, double, int>> order;
  for (int i = 0; i < std::ssize(outlines); ++i) {
    order.emplace_back(!polygons[i].has_heights, outlines[i].is_long(), -area_of(outlines[i].rings),
                       i);
  }
  std::ranges::sort(order);
  const BoxTree tree = tree_of(outlines);
  std::vector<bool> is_settled(outlines.size());
  std::vector<Outcome> outcomes(outlines.size());
  for (const auto& [lacks_heights, is_long, area, i] : order) {
    Outline& outline = outlines[i];
    const auto contacts = contacts_of(i, outlines, tree, is_settled);
    if (lacks_heights) {
      if (!fit_outline(outline, contacts, outcomes[i])) continue;
      copy_heights(outline.vertices, metres.z, polygons[i].rings);
      outline.index.set_heights(outline.vertices);
    }
    for (const auto& [other, contact] : contacts) {
      if (std::abs(contact.z - outline.vertices[contact.vertex].z) > kSameLevel)
        outcomes[i].step_to_other = other;
    }
    is_settled[i] = true;
    measure_shore(outline, points.spacing, outcomes[i]);
    outcomes[i].body.rings = std::move(polygons[i].rings);
  }
  return outcomes;
}

}  // namespace nlpum::water
