// SPDX-License-Identifier: MIT
#include "adaptive/input/barriers.hpp"

#include <bit>
#include <cmath>

#include "adaptive/input/constants.hpp"

namespace nlpum::adaptive {
namespace {

using Segment = Barriers::Segment;

/// Twice the area of the triangle; positive if it turns left.
double turn(Vector a, Vector b, Vector c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

double distance_squared(Vector a, Vector b) { return square(a.x - b.x) + square(a.y - b.y); }

bool crosses(const Segment& segment, Vector viewpoint, Vector place) {
  const double beyond = turn(segment.from, segment.to, place);
  return (turn(segment.from, segment.to, viewpoint) >= 0) != (beyond >= 0) &&
         (turn(viewpoint, place, segment.from) >= 0) != (turn(viewpoint, place, segment.to) >= 0) &&
         square(beyond) >= square(segment.thickness) * distance_squared(segment.from, segment.to);
}

bool enters(const Segment& segment, const Disc& disc) {
  const Vector along{segment.to.x - segment.from.x, segment.to.y - segment.from.y};
  const Vector offset{disc.x - segment.from.x, disc.y - segment.from.y};
  const double fraction =
      std::clamp((offset.x * along.x + offset.y * along.y) / distance_squared(along, {}), 0.0, 1.0);
  return distance_squared(offset, {fraction * along.x, fraction * along.y}) < square(disc.radius);
}

auto meeting(const Disc& disc) {
  return
      [disc](const Box& box) { return box.nearest_squared(disc.x, disc.y) < square(disc.radius); };
}

}  // namespace

Barriers::Barriers(const AdaptiveOptions& options, double spacing) {
  for (const Line& line : options.faults) {
    add(line, {0.8611 * kFaultShift * spacing, 0.5084 * kFaultShift * spacing}, 0);
  }
  for (const Line& line : options.breaklines) {
    add(line, {}, kBreaklineThickness * spacing);
  }
  if (!empty()) {
    boxes_.resize(2 * std::bit_ceil(segments_.size()));
    build(1, segments_);
  }
}

void Barriers::add(const Line& line, Vector shift, double thickness) {
  std::vector<Vector> vertices;
  for (const Point& point : line) {
    const Vector vertex{point.x + shift.x, point.y + shift.y};
    if (vertices.empty() || distance_squared(vertices.back(), vertex) > 0) {
      vertices.push_back(vertex);
    }
  }
  for (std::size_t i = 0; i + 1 < vertices.size(); ++i) {
    segments_.push_back({vertices[i], vertices[i + 1], vertices[i > 0 ? i - 1 : 1],
                         vertices[i + 2 < vertices.size() ? i + 2 : i], thickness});
  }
}

void Barriers::build(std::size_t node, std::span<Segment> segments) {
  Box& box = boxes_[node];
  for (const Segment& segment : segments) {
    for (const Vector end : {segment.from, segment.to}) {
      box.x.add(end.x);
      box.y.add(end.y);
    }
  }
  if (segments.size() > 1) {
    const auto axis = box.x.length() > box.y.length() ? &Vector::x : &Vector::y;
    const std::size_t half = segments.size() / 2;
    std::ranges::nth_element(segments, segments.subspan(half).begin(), {},
                             [&](const Segment& s) { return s.from.*axis + s.to.*axis; });
    build(2 * node, segments.first(half));
    build(2 * node + 1, segments.subspan(half));
  }
}

template <class Meets, class Test>
bool Barriers::any(std::size_t node, std::span<const Segment> segments, const Meets& meets,
                   const Test& test) const {
  if (segments.empty() || !meets(boxes_[node])) {
    return false;
  }
  const std::size_t half = segments.size() / 2;
  return half == 0 ? test(segments.front())
                   : any(2 * node, segments.first(half), meets, test) ||
                         any(2 * node + 1, segments.subspan(half), meets, test);
}

bool Barriers::reach_into(const Disc& disc) const {
  return any(1, segments_, meeting(disc), [&](const Segment& s) { return enters(s, disc); });
}

bool Barriers::hide(Vector viewpoint, Vector place) const {
  const Box sight{{std::min(viewpoint.x, place.x), std::max(viewpoint.x, place.x)},
                  {std::min(viewpoint.y, place.y), std::max(viewpoint.y, place.y)}};
  const auto meets = [&](const Box& box) {
    if (box.x.low > sight.x.high || box.x.high < sight.x.low || box.y.low > sight.y.high ||
        box.y.high < sight.y.low) {
      return false;
    }
    // Over half the box's width across the line of sight, to allow for rounding.
    const double reach =
        0.6 * (sight.x.length() * box.y.length() + sight.y.length() * box.x.length());
    return std::abs(turn(viewpoint, place, {box.x.middle(), box.y.middle()})) <= reach;
  };
  return any(1, segments_, meets, [&](const Segment& s) { return crosses(s, viewpoint, place); });
}

std::vector<Vector> Barriers::silhouettes(const Disc& disc, Vector viewpoint) const {
  std::vector<Vector> found;
  const auto consider = [&](Vector vertex, Vector one, Vector other) {
    if (distance_squared(vertex, {disc.x, disc.y}) < square(disc.radius) &&
        (turn(viewpoint, vertex, one) >= 0) == (turn(viewpoint, vertex, other) >= 0) &&
        !hide(viewpoint,
              {std::lerp(viewpoint.x, vertex.x, 0.999), std::lerp(viewpoint.y, vertex.y, 0.999)})) {
      found.push_back(vertex);
    }
  };
  any(1, segments_, meeting(disc), [&](const Segment& segment) {
    consider(segment.from, segment.before, segment.to);
    consider(segment.to, segment.from, segment.after);
    return false;
  });
  return found;
}

}  // namespace nlpum::adaptive
