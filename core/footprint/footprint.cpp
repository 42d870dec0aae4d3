// SPDX-License-Identifier: MIT
#include "footprint/footprint.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "water/geometry/polygon_index.hpp"

namespace nlpum::footprint {
namespace {

/// From 0 to 3, anticlockwise from the east.
int quadrant_of(const Point& from, const Point& to) {
  if (to.x > from.x && to.y >= from.y) return 0;
  if (to.y > from.y) return 1;
  return to.x < from.x ? 2 : 3;
}

/// The convolution of a ring with a rectangle (Guibas, Ramshaw and Stolfi, 1983): each side moves
/// out to the corner on its right, and each vertex turns through the corners between.
Line convolved(const Line& ring, double half_x, double half_y) {
  const std::array<Point, 4> corners{
      {{half_x, -half_y}, {half_x, half_y}, {-half_x, half_y}, {-half_x, -half_y}}};
  Line grown;
  const std::size_t count = ring.size() - 1;
  for (std::size_t i = 0; i < count; ++i) {
    const Point& last = ring[(i + count - 1) % count];
    const Point& at = ring[i];
    const Point& next = ring[i + 1];
    const bool turns_right = (at.x - last.x) * (next.y - at.y) < (at.y - last.y) * (next.x - at.x);
    const int first = quadrant_of(last, at);
    int steps = count == 1 ? 3 : (quadrant_of(at, next) - first + 4) % 4;
    if (count > 1 && (steps == 3 || (steps == 2 && turns_right))) steps -= 4;
    for (int step = 0; step <= std::abs(steps); ++step) {
      const Point& corner = corners[(first + 4 + (steps < 0 ? -step : step)) % 4];
      grown.push_back({at.x + corner.x, at.y + corner.y});
    }
  }
  grown.push_back(grown[0]);
  return grown;
}

}  // namespace

double Footprint::area() const {
  double sum = 0;
  for (const Line& ring : rings) sum += water::signed_area(ring);
  return std::max(sum * aspect, 0.0);
}

double Footprint::perimeter() const {
  double sum = 0;
  for (const Line& ring : rings) {
    for (std::size_t i = 1; i < ring.size(); ++i)
      sum += std::hypot((ring[i].x - ring[i - 1].x) * aspect, ring[i].y - ring[i - 1].y);
  }
  return sum;
}

double Footprint::spacing(std::size_t count) const {
  const auto points = static_cast<double>(count);
  return std::max(std::sqrt(area() / points), perimeter() / (2 * points));
}

std::vector<Line> Footprint::grown(double half_x, double half_y) const {
  std::vector<Line> all;
  all.reserve(rings.size());
  for (const Line& ring : rings)
    all.push_back(convolved(ring, half_x + margin / aspect, half_y + margin));
  return all;
}

double Footprint::share_beyond(const Grid& grid, double distance) const {
  constexpr int kProbes = 32;
  const water::PolygonIndex index(rings, {aspect, 1}, distance + margin);
  const Grid probes{grid.x_origin, grid.y_origin, grid.x_step * grid.columns / kProbes,
                    grid.y_step * grid.rows / kProbes};
  double count = 0;
  for (int i = 0; i < kProbes * kProbes; ++i) {
    const water::Position at = index.locate(probes.x(i % kProbes), probes.y(i / kProbes));
    if (!at.is_inside && at.distance > distance + margin) ++count;
  }
  return count / (kProbes * kProbes);
}

}  // namespace nlpum::footprint
