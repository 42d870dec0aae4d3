// SPDX-License-Identifier: MIT
#include "water/geometry/polygon.hpp"

namespace nlpum::water {

double signed_area(std::span<const Point> ring) {
  double twice = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) {
    twice += (ring[i - 1].x - ring[0].x) * (ring[i].y - ring[0].y) -
             (ring[i].x - ring[0].x) * (ring[i - 1].y - ring[0].y);
  }
  return twice / 2;
}

double area_of(std::span<const Line> rings) {
  double area = 0;
  for (const Line& ring : rings) area += std::abs(signed_area(ring));
  return 2 * std::abs(signed_area(rings[0])) - area;
}

double perimeter_of(std::span<const Line> rings) {
  double length = 0;
  for (const Line& ring : rings) {
    for (std::size_t i = 1; i < ring.size(); ++i) length += distance(ring[i - 1], ring[i]);
  }
  return length;
}

std::vector<Line> densified(std::span<const Line> rings, double step, double aspect) {
  std::vector<Line> dense;
  for (const Line& ring : rings) {
    Line& line = dense.emplace_back();
    line.reserve(ring.size());
    line.push_back(ring[0]);
    for (std::size_t i = 1; i < ring.size(); ++i) {
      const Point& from = ring[i - 1];
      const Point& to = ring[i];
      const double length = distance({}, {(to.x - from.x) * aspect, to.y - from.y});
      const int parts = length > 0 ? static_cast<int>(std::ceil(length / step)) : 0;
      for (int part = 1; part <= parts; ++part) {
        const double share = static_cast<double>(part) / parts;
        line.push_back({std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share),
                        std::lerp(from.z, to.z, share)});
      }
    }
  }
  return dense;
}

}  // namespace nlpum::water
