// SPDX-License-Identifier: MIT
#include "adaptive/breakline/vertices.hpp"

#include <cmath>

#include "adaptive/breakline/constants.hpp"

namespace nlpum::adaptive {
namespace {

using Piece = Barriers::Segment;

/// Where the two cross, if they do. The result has the same bits for either order.
std::optional<Vector> crossing(const Piece& one, const Piece& other) {
  const auto [a, b] = std::minmax(one, other, [](const Piece& p, const Piece& q) {
    return std::tie(p.from.x, p.from.y, p.to.x, p.to.y) <
           std::tie(q.from.x, q.from.y, q.to.x, q.to.y);
  });
  const double start = turn(b.from, b.to, a.from);
  const double end = turn(b.from, b.to, a.to);
  if ((start > 0) == (end > 0) ||
      (turn(a.from, a.to, b.from) > 0) == (turn(a.from, a.to, b.to) > 0)) {
    return {};
  }
  const double fraction = start / (start - end);
  return Vector{std::lerp(a.from.x, a.to.x, fraction), std::lerp(a.from.y, a.to.y, fraction)};
}

/// The segment's ends, and the places between them where other segments touch or cross it, in
/// order.
std::vector<Point> junctions(const Barriers& barriers, const Piece& segment) {
  const double tolerance = barriers.tolerance();
  const double length = std::sqrt(distance_squared(segment.from, segment.to));
  std::vector<Vector> places;
  const Disc around{(segment.from.x + segment.to.x) / 2, (segment.from.y + segment.to.y) / 2,
                    length / 2};
  barriers.for_each(around, [&](const Piece& other) {
    const std::size_t before = places.size();
    for (const Vector end : {other.from, other.to}) {
      if (segment.distance_squared(end) < square(tolerance)) {
        places.push_back(end);
      }
    }
    if (const auto place = places.size() == before ? crossing(segment, other) : std::nullopt) {
      places.push_back(*place);
    }
  });
  std::ranges::sort(places, {}, [&](Vector place) { return segment.nearest_fraction(place); });
  std::vector<Point> found{{segment.from.x, segment.from.y, segment.from_z}};
  for (const Vector place : places) {
    if (std::min(distance_squared(place, {found.back().x, found.back().y}),
                 distance_squared(place, segment.to)) > square(tolerance)) {
      found.push_back({place.x, place.y,
                       std::lerp(segment.from_z, segment.to_z, segment.nearest_fraction(place))});
    }
  }
  found.push_back({segment.to.x, segment.to.y, segment.to_z});
  return found;
}

struct Bisection {
  const PointTree& points;
  const PointTree& given_vertices;
  double shortest;

  void add_between(const Point& from, const Point& to, std::vector<Point>& vertices) const {
    const Point middle{(from.x + to.x) / 2, (from.y + to.y) / 2, (from.z + to.z) / 2};
    // The odd factor keeps gridded points off the rim.
    const Disc disc{middle.x, middle.y, 0.9863 * std::hypot(to.x - from.x, to.y - from.y)};
    points.trim();
    if (disc.radius > shortest && (points.holds_more_than(disc, kMostBesideASegment) ||
                                   given_vertices.holds_more_than(disc, kMostBesideASegment))) {
      vertices.push_back(middle);
      add_between(from, middle, vertices);
      add_between(middle, to, vertices);
    }
  }
};

}  // namespace

LineVertices line_vertices(const IndexedInput& input, const AdaptiveOptions& options, int threads) {
  LineVertices vertices;
  for (const Line& line : options.breaklines) {
    vertices.on_breaklines.insert(vertices.on_breaklines.end(), line.begin(), line.end());
  }
  const PointTree given(vertices.on_breaklines, 0, threads);
  const Barriers& barriers = input.barriers();
  const Bisection bisection{input.tree(), given, 1e3 * barriers.tolerance()};
  for (const Piece& segment : barriers.segments()) {
    std::vector<Point>& list = segment.is_fault() ? vertices.on_faults : vertices.on_breaklines;
    const std::vector<Point> ends = junctions(barriers, segment);
    list.insert(list.end(), ends.begin(), ends.end());
    for (std::size_t i = 0; i + 1 < ends.size(); ++i) {
      bisection.add_between(ends[i], ends[i + 1], list);
    }
  }
  return vertices;
}

}  // namespace nlpum::adaptive
