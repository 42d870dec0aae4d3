// SPDX-License-Identifier: MIT
#include "surface/charts.hpp"

#include <algorithm>
#include <cmath>

namespace nlpum {
namespace {

/// With fewer, a patch may reach past a chart's narrow margin.
constexpr std::size_t kEnoughPoints = 5000;

/// A line is cut where it leaves the chart, or crosses the chart's seam.
std::vector<Line> lines_on_chart(Chart chart, const std::vector<Line>& lines) {
  std::vector<Line> pieces;
  for (const Line& line : lines) {
    pieces.emplace_back();
    for (const Point& vertex : line) {
      if (!is_near_chart(chart, vertex, true)) {
        pieces.emplace_back();
        continue;
      }
      const Point moved = on_chart(chart, vertex);
      if (chart < kNorthPole && !pieces.back().empty() &&
          std::abs(moved.x - pieces.back().back().x) > 180) {
        // The segment is kept on both sides, each time reaching past the seam.
        const Point last = pieces.back().back();
        const double turn = std::copysign(360, moved.x - last.x);
        pieces.back().push_back({moved.x - turn, moved.y, moved.z});
        pieces.push_back({{last.x + turn, last.y, last.z}});
      }
      pieces.back().push_back(moved);
    }
  }
  std::erase_if(pieces, [](const Line& piece) { return piece.size() < 2; });
  return pieces;
}

}  // namespace

bool goes_round_globe(const adaptive::Box& box, const Options& options) {
  return options.geographic && box.x.length() > 180;
}

bool has_charted_heights(const adaptive::Box& box, const Projection::Ask& ask,
                         const Options& options) {
  return options.method == Method::kAdaptive && goes_round_globe(box, options) &&
         !Projection::is_plane(ask);
}

std::size_t count_near_chart(Chart chart, std::span<const Point> points) {
  return std::ranges::count_if(
      points, [&](const Point& point) { return is_near_chart(chart, point, false); });
}

void move_to_chart(Chart chart, std::size_t near, std::vector<Point>& points,
                   std::vector<double>& noise) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!is_near_chart(chart, points[i], near < kEnoughPoints)) continue;
    if (!noise.empty()) noise[kept] = noise[i];
    points[kept++] = on_chart(chart, points[i]);
  }
  points.resize(kept);
  if (!noise.empty()) noise.resize(kept);
}

Options options_on_chart(Chart chart, Options options) {
  options.geographic = chart < kNorthPole;
  options.adaptive.faults = lines_on_chart(chart, options.adaptive.faults);
  options.adaptive.breaklines = lines_on_chart(chart, options.adaptive.breaklines);
  return options;
}

}  // namespace nlpum
