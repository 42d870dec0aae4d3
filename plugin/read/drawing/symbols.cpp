// SPDX-License-Identifier: MIT
// Symbols that are drawn out, as an exploded block is.

#include <algorithm>
#include <optional>

#include "read/common/line_sampler.hpp"
#include "read/drawing/drawing.hpp"
#include "read/drawing/nearest_points.hpp"

namespace nlpum::plugin {
namespace {

/// Of a symbol's radius, as a share of the drawing's span.
constexpr double kLargestRadius = 0.08;
/// The share of its radius by which a figure may be out of true, from rounding.
constexpr double kRoughness = 0.03;
/// With more corners than this, a regular figure is a circle.
constexpr std::size_t kMostCorners = 11;
/// A square or a cross may be a real feature, unless its size recurs.
constexpr std::size_t kFewestAlike = 3;

/// A level figure whose corners lie on a circle: a circle, a regular polygon, or a cross's stroke.
struct RegularFigure {
  std::size_t figure;
  Point centre;
  double radius;
  std::size_t corners;
};

double distance_in_plan(const Point& a, const Point& b) { return std::hypot(a.x - b.x, a.y - b.y); }

std::optional<RegularFigure> outline_of(const Line& line, std::size_t figure) {
  if (line.size() < 2 || !is_level(line)) return std::nullopt;
  const std::size_t corners = line.size() == 2 ? 2 : line.size() - 1;
  Point centre{0, 0, line[0].z};
  for (std::size_t i = 0; i < corners; ++i) {
    centre.x += (line[i].x - line[0].x) / static_cast<double>(corners);
    centre.y += (line[i].y - line[0].y) / static_cast<double>(corners);
  }
  centre.x += line[0].x;
  centre.y += line[0].y;
  const double radius = distance_in_plan(centre, line[0]);
  const auto is_on_circle = [&](const Point& vertex) {
    return std::abs(distance_in_plan(centre, vertex) - radius) <= kRoughness * radius;
  };
  if (!(radius > 0) || !std::ranges::all_of(line, is_on_circle)) return std::nullopt;
  if (line.size() == 2) return RegularFigure{figure, centre, radius, corners};
  if (corners < 3) return std::nullopt;
  if (distance_in_plan(line[0], line.back()) > kRoughness * radius) return std::nullopt;
  for (std::size_t i = 1; i < corners && corners <= kMostCorners; ++i) {
    if (std::abs(distance_in_plan(line[i], line[i + 1]) - distance_in_plan(line[0], line[1])) >
        kRoughness * radius)
      return std::nullopt;
  }
  return RegularFigure{figure, centre, radius, corners};
}

/// The cells of a mesh are regular too, but they are faces, or share their corners.
bool stands_alone(const Figure& figure, const NearestPoints& corners, double radius) {
  const auto is_shared = [&](const Point& corner) {
    return corners.around(corner, 2)[1].distance_squared <= adaptive::square(radius * 1e-3);
  };
  return figure.kind != Figure::Kind::kFace && std::ranges::none_of(figure.vertices, is_shared);
}

}  // namespace

void mark_symbols(Drawing& drawing) {
  std::vector<Figure>& figures = drawing.figures;
  std::vector<RegularFigure> outlines;
  for (std::size_t i = 0; i < figures.size(); ++i) {
    if (const std::optional<RegularFigure> outline = outline_of(figures[i].vertices, i))
      outlines.push_back(*outline);
  }
  std::vector<Point> places;
  std::vector<Point> polygon_corners;
  std::vector<double> radii;
  for (const RegularFigure& outline : outlines) {
    // The tree gives back only points, so z carries the outline's number.
    places.push_back({outline.centre.x, outline.centre.y, static_cast<double>(places.size())});
    radii.push_back(outline.radius);
    const Line& line = figures[outline.figure].vertices;
    if (outline.corners > 2 && outline.corners <= kMostCorners)
      polygon_corners.insert(polygon_corners.end(), line.begin() + 1, line.end());
  }
  const NearestPoints centres(std::move(places));
  const NearestPoints corners(std::move(polygon_corners));
  std::ranges::sort(radii);

  const double largest = kLargestRadius * drawing.span();
  std::vector<bool> is_merged(figures.size());
  std::vector<bool> is_symbol(outlines.size());
  for (std::size_t i = 0; i < outlines.size(); ++i) {
    const RegularFigure& outline = outlines[i];
    if (outline.radius > largest) continue;
    constexpr std::size_t kMostParts = 6;
    bool is_crossed = false;
    bool is_contour = false;
    for (const auto& [squared, place] : centres.around(outline.centre, kMostParts)) {
      const auto other = static_cast<std::size_t>(place.z);
      if (other == i || squared > adaptive::square(kRoughness * outline.radius)) continue;
      const RegularFigure& twin = outlines[other];
      if (twin.centre.z == outline.centre.z) {
        const Point& end = figures[outline.figure].vertices[0];
        const Line& stroke = figures[twin.figure].vertices;
        // A line that is drawn twice does not cross itself.
        is_crossed = is_crossed || twin.corners > 2 ||
                     std::min(distance_in_plan(end, stroke[0]), distance_in_plan(end, stroke[1])) >
                         outline.radius / 4;
        is_merged[outline.figure] = is_merged[outline.figure] || is_symbol[other];
      } else if (twin.corners > 2 && twin.centre.z != 0 && outline.centre.z != 0) {
        is_contour = true;  // Rings around one centre, at several heights.
      }
    }
    const auto alike = std::ranges::upper_bound(radii, outline.radius * (1 + kRoughness)) -
                       std::ranges::lower_bound(radii, outline.radius * (1 - kRoughness));
    const bool recurs = static_cast<std::size_t>(alike) >= kFewestAlike;
    is_symbol[i] = outline.corners == 2 ? is_crossed && recurs
                   : outline.corners > kMostCorners
                       ? !is_contour
                       : !is_contour && recurs &&
                             stands_alone(figures[outline.figure], corners, outline.radius);
    is_merged[outline.figure] = is_merged[outline.figure] && is_symbol[i];
  }
  for (std::size_t i = 0; i < outlines.size(); ++i) {
    if (!is_symbol[i]) continue;
    Figure& figure = figures[outlines[i].figure];
    figure.kind = Figure::Kind::kMark;
    figure.vertices.assign(is_merged[outlines[i].figure] ? 0 : 1, outlines[i].centre);
    drawing.symbols += figure.vertices.size();
  }
  std::erase_if(figures, [](const Figure& figure) { return figure.vertices.empty(); });
}

}  // namespace nlpum::plugin
