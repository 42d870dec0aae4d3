// SPDX-License-Identifier: MIT
#include "layout/hull.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace nlpum::plugin {
namespace {

/// Andrew's monotone chain.
Line hull_of(Line points) {
  std::ranges::sort(points, {}, [](const Point& p) { return std::pair(p.x, p.y); });
  Line ring;
  for (int half = 0; half < 2; ++half) {
    const std::size_t start = ring.size();
    for (const Point& p : points) {
      while (ring.size() >= start + 2) {
        const Point& a = ring[ring.size() - 2];
        const Point& b = ring.back();
        if ((b.x - a.x) * (p.y - a.y) > (b.y - a.y) * (p.x - a.x)) break;
        ring.pop_back();
      }
      ring.push_back(p);
    }
    if (half == 0) ring.pop_back();
    std::ranges::reverse(points);
  }
  return ring;
}

struct WrapBatch {
  Line operator()(const PointBatch& batch, int /*threads*/) const {
    // A few at a time, to spare a copy of them all.
    constexpr std::size_t kAtOnce = 4096;
    Line ring;
    for (std::span<const Point> points = batch.points; !points.empty();) {
      const auto next = points.first(std::min(points.size(), kAtOnce + ring.size()));
      ring.insert(ring.end(), next.begin(), next.end());
      ring = hull_of(std::move(ring));
      points = points.subspan(next.size());
    }
    return ring;
  }
};

}  // namespace

Line convex_hull(const Cloud& cloud) {
  const std::vector<Line> rings = cloud.ask(WrapBatch{});
  return rings.size() == 1 ? rings[0] : hull_of(joined(rings));
}

}  // namespace nlpum::plugin
