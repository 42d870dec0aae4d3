// SPDX-License-Identifier: MIT
#include "water/waters.hpp"

#include <algorithm>
#include <utility>

#include "water/level/level.hpp"

namespace nlpum::water {
namespace {

/// So many times as far from the shore as it is held up, the land is free again.
constexpr double kFadedWidths = 1.5;
/// In standard deviations.
constexpr double kWaveCrest = 4;

}  // namespace

void triangulate_rivers(WaterModel& model) {
  const double aspect = model.metres.x / model.metres.y;
  for (Body& body : model.bodies) {
    adaptive::Range levels;
    for (const Line& ring : body.rings) {
      for (const Point& vertex : ring) levels.add(vertex.z);
    }
    if (levels.length() == 0) continue;
    std::vector<Point> vertices;
    for (const Line& ring : densified(body.rings, vertex_step(body.rings), aspect))
      vertices.insert(vertices.end(), ring.begin(), ring.end());
    body.surface = triangulate(vertices, aspect);
  }
}

Waters::Waters(WaterModel model) : model_(std::move(model)) {
  std::vector<adaptive::Box> boxes;
  outlines_.reserve(model_.bodies.size());
  for (const Body& body : model_.bodies)
    boxes.push_back(
        outlines_.emplace_back(body.rings, model_.metres, kFadedWidths * held_width(body)).box());
  boxes_ = BoxTree(boxes);
}

void Waters::add_body(int body, double x, double y, Place& place) const {
  if (!outlines_[body].may_reach(x, y)) return;
  const Position position = outlines_[body].locate(x, y);
  const Body& own = model_.bodies[body];
  if (position.is_inside) {
    const double level =
        own.surface.triangles.empty() ? own.rings[0][0].z : own.surface.height_at(x, y);
    // Where bodies overlap, the lower one shows.
    if (!place.is_wet || (level - place.level) * model_.metres.z < 0)
      place = {&own, true, std::min(position.distance, own.gap), level};
  } else if (!place.is_wet &&
             position.distance < std::min(place.distance, kFadedWidths * held_width(own))) {
    place = {&own, false, position.distance, position.z};
  }
}

Place Waters::at(double x, double y) const {
  Place place;
  if (!boxes_.may_hold(x, y)) return place;
  boxes_.for_each_meeting({{x, x}, {y, y}}, [&](int body) { add_body(body, x, y, place); });
  return place;
}

std::vector<Place> Waters::on_lattice(std::span<const double> x, std::span<const double> y) const {
  std::vector<Place> places;
  if (x.empty() || y.empty()) return places;
  const auto within = [](std::span<const double> axis, const adaptive::Range& range) {
    return std::pair<std::size_t, std::size_t>(
        std::ranges::lower_bound(axis, range.low) - axis.begin(),
        std::ranges::upper_bound(axis, range.high) - axis.begin());
  };
  boxes_.for_each_meeting({{x.front(), x.back()}, {y.front(), y.back()}}, [&](int body) {
    places.resize(x.size() * y.size());
    const auto [west, east] = within(x, outlines_[body].box().x);
    const auto [south, north] = within(y, outlines_[body].box().y);
    for (std::size_t row = south; row < north; ++row) {
      for (std::size_t column = west; column < east; ++column)
        add_body(body, x[column], y[row], places[row * x.size() + column]);
    }
  });
  return places;
}

double Waters::ground_at(const Place& place, double land) const {
  if (place.body == nullptr) return land;
  if (place.is_wet) return place.level;
  // Between the shore and the first points, the bank comes down to the water. Land that is lower is
  // raised to it, in every cell that touches a wet one.
  const bool is_bank = (land - place.level) * model_.metres.z > 0;
  const double share = is_bank
                           ? place.distance / place.body->gap
                           : (place.distance / held_width(*place.body) - 1) / (kFadedWidths - 1);
  return std::lerp(place.level, land, std::clamp(share, 0.0, 1.0));
}

bool Waters::is_above(const Place& place, double z) const {
  // An outline may take in the edge of a quay.
  return place.distance >= place.body->gap &&
         (z - place.level) * model_.metres.z >
             std::max(kLowestObject, kWaveCrest * place.body->scatter);
}

}  // namespace nlpum::water
