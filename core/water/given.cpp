// SPDX-License-Identifier: MIT
#include "water/given.hpp"

#include <algorithm>
#include <tuple>

#include "base/parallel.hpp"
#include "water/level/level.hpp"
#include "water/level/statistics.hpp"
#include "water/stations.hpp"

namespace nlpum::water {
namespace {

/// Bodies that touch share a level, unless their own differ by more than this, as at a weir.
constexpr double kLowestWeir = 0.5;
constexpr double kHighShore = 1.5;
constexpr double kSameLevel = 0.01;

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
    heights.reserve(2 * outline.stations.size());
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
  distances.reserve(outline.stations.size());
  depths.reserve(outline.stations.size());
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
bool fit_outline(Outline& outline, LevelFit fit,
                 std::span<const std::pair<int, VertexHeight>> contacts, Outcome& outcome) {
  outcome.is_on_slope =
      std::ranges::count(fit.heights, Evidence::kReturn, &VertexHeight::kind) == 0 &&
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
  std::vector<Outline> outlines = survey_outlines(polygons, points, metres);
  std::vector<std::optional<LevelFit>> fits(outlines.size());
  parallel_for(fits.size(), points.threads, [&](std::size_t i) {
    if (!polygons[i].has_heights) fits[i].emplace(outlines[i]);
  });

  // A river meets the level of a lake, and a small body that of a large one.
  std::vector<std::tuple<bool, bool, double, int>> order;
  order.reserve(outlines.size());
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
      if (!fit_outline(outline, std::move(fits[i]).value(), contacts, outcomes[i])) continue;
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
