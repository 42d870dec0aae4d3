// SPDX-License-Identifier: MIT
#include "adaptive/input/barriers.hpp"

#include <bit>
#include <cmath>
#include <numbers>

#include "adaptive/input/constants.hpp"

namespace nlpum::adaptive {
namespace {

using Segment = Barriers::Segment;

constexpr std::size_t kLeafSegments = 4;

/// Whether the segment lies between the two places, which are at least so far from its line.
bool crosses(const Segment& segment, Vector one, double one_clearance, Vector other,
             double other_clearance) {
  const double before = turn(segment.from, segment.to, one);
  const double beyond = turn(segment.from, segment.to, other);
  if ((before >= 0) == (beyond >= 0) ||
      (turn(one, other, segment.from) >= 0) == (turn(one, other, segment.to) >= 0)) {
    return false;
  }
  const double length_squared = distance_squared(segment.from, segment.to);
  return square(before) >= square(one_clearance) * length_squared &&
         square(beyond) >= square(other_clearance) * length_squared;
}

auto meeting(const Disc& disc) {
  return
      [disc](const Box& box) { return box.nearest_squared(disc.x, disc.y) < square(disc.radius); };
}

auto meeting(Vector one, Vector other) {
  const Box sight{{std::min(one.x, other.x), std::max(one.x, other.x)},
                  {std::min(one.y, other.y), std::max(one.y, other.y)}};
  return [=](const Box& box) {
    // Over half the box's width across the line of sight, to allow for rounding.
    return box.meets(sight) &&
           std::abs(turn(one, other, {box.x.middle(), box.y.middle()})) <=
               0.6 * (sight.x.length() * box.y.length() + sight.y.length() * box.x.length());
  };
}

bool enters(const Segment& segment, const Disc& disc) {
  return segment.distance_squared({disc.x, disc.y}) < square(disc.radius);
}

}  // namespace

double Segment::nearest_fraction(Vector place) const {
  const double along = (place.x - from.x) * (to.x - from.x) + (place.y - from.y) * (to.y - from.y);
  return std::clamp(along / adaptive::distance_squared(from, to), 0.0, 1.0);
}

double Segment::distance_squared(Vector place) const {
  const double fraction = nearest_fraction(place);
  return square(place.x - from.x - fraction * (to.x - from.x)) +
         square(place.y - from.y - fraction * (to.y - from.y));
}

Barriers::Barriers(const AdaptiveOptions& options, double usual_radius)
    : tolerance_(kLineTolerance * usual_radius), has_breaklines_(!options.breaklines.empty()) {
  for (const Line& line : options.faults) {
    add(line, {0.8611 * tolerance_, 0.5084 * tolerance_}, 0);
  }
  for (const Line& line : options.breaklines) {
    add(line, {}, kBreaklineThickness * usual_radius);
  }
  build();
}

void Barriers::add(const Line& line, Vector shift, double most_thickness) {
  std::vector<Vector> vertices;
  std::vector<double> heights;
  for (const Point& point : line) {
    const Vector vertex{point.x + shift.x, point.y + shift.y};
    if (vertices.empty() || distance_squared(vertices.back(), vertex) > 0) {
      vertices.push_back(vertex);
      heights.push_back(most_thickness > 0 ? point.z : 0);
    }
  }
  for (std::size_t i = 0; i + 1 < vertices.size(); ++i) {
    const double length = std::sqrt(distance_squared(vertices[i], vertices[i + 1]));
    segments_.push_back({vertices[i], vertices[i + 1], vertices[i > 0 ? i - 1 : 1],
                         vertices[i + 2 < vertices.size() ? i + 2 : i], heights[i], heights[i + 1],
                         std::min(most_thickness, kBreaklineThickness * length)});
  }
}

void Barriers::build() {
  boxes_.assign(2 * std::bit_ceil(segments_.size() / kLeafSegments + 1), {});
  build(1, segments_);
}

void Barriers::build(std::size_t node, std::span<Segment> segments) {
  Box& box = boxes_[node];
  for (const Segment& segment : segments) {
    for (const Vector end : {segment.from, segment.to}) {
      box.add({{end.x - segment.thickness, end.x + segment.thickness},
               {end.y - segment.thickness, end.y + segment.thickness}});
    }
  }
  if (segments.size() > kLeafSegments) {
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
  return segments.size() <= kLeafSegments
             ? std::ranges::any_of(segments, test)
             : any(2 * node, segments.first(half), meets, test) ||
                   any(2 * node + 1, segments.subspan(half), meets, test);
}

void Barriers::set_to_part(const Barriers& all, const Disc& disc) {
  tolerance_ = all.tolerance_;
  has_breaklines_ = all.has_breaklines_;
  segments_.clear();
  all.for_each(disc, [this](const Segment& segment) { segments_.push_back(segment); });
  if (!empty()) {
    build();
  }
}

void Barriers::for_each(const Disc& disc, const std::function<void(const Segment&)>& use) const {
  any(1, segments_, meeting(disc), [&](const Segment& segment) {
    if (enters(segment, disc)) {
      use(segment);
    }
    return false;
  });
}

bool Barriers::reach_into(const Disc& disc) const {
  return any(1, segments_, meeting(disc), [&](const Segment& s) { return enters(s, disc); });
}

bool Barriers::hide(Vector viewpoint, Vector place) const {
  return any(1, segments_, meeting(viewpoint, place),
             [&](const Segment& s) { return crosses(s, viewpoint, 0, place, s.thickness); });
}

bool Barriers::separate(Vector one, Vector other) const {
  return any(1, segments_, meeting(one, other),
             [&](const Segment& s) { return crosses(s, one, tolerance_, other, tolerance_); });
}

bool Barriers::enclose(Vector viewpoint, const Disc& disc) const {
  constexpr int kRays = 34;
  for (int i = 0; i < kRays; ++i) {
    // Golden angles find an opening sooner than even steps do.
    const double angle = i * std::numbers::pi * (3 - std::sqrt(5.0));
    if (!hide(viewpoint,
              {disc.x + disc.radius * std::cos(angle), disc.y + disc.radius * std::sin(angle)})) {
      return false;
    }
  }
  return true;
}

bool Barriers::is_on_breakline(Vector place) const {
  return has_breaklines_ &&
         any(
             1, segments_, [&](const Box& box) { return box.holds(place.x, place.y); },
             [&](const Segment& s) { return s.distance_squared(place) < square(s.thickness); });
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
  for_each(disc, [&](const Segment& segment) {
    consider(segment.from, segment.before, segment.to);
    consider(segment.to, segment.from, segment.after);
  });
  return found;
}

}  // namespace nlpum::adaptive
