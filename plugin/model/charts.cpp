// SPDX-License-Identifier: MIT
#include "model/charts.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace nlpum::plugin {
namespace {

struct RunExtremeQuery {
  Projection::ExtremeQuery query;

  std::vector<Point> operator()(const PointBatch& batch, int /*threads*/) const {
    return query.answer(batch.points);
  }
};

struct CountNearChart {
  Chart chart;

  std::size_t operator()(const PointBatch& batch, int /*threads*/) const {
    return std::ranges::count_if(
        batch.points, [&](const Point& point) { return is_near_chart(chart, point, false); });
  }
};

struct MoveToChart {
  Chart chart;
  bool wide;

  Done operator()(PointBatch& batch, int /*threads*/) const {
    batch.drop([&](const Point& point) { return !is_near_chart(chart, point, wide); });
    for (Point& point : batch.points) point = on_chart(chart, point);
    return {};
  }
};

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

bool goes_round_globe(const Cloud& cloud, const Options& options) {
  return options.geographic && cloud.extent().box.x.length() > 180;
}

Projection::Ask extremes_of(const Cloud& cloud) {
  return [&cloud](const Projection::ExtremeQuery& query) {
    return joined(cloud.ask(RunExtremeQuery{query}));
  };
}

bool is_plane_in_degrees(const Cloud& cloud) { return Projection::is_plane(extremes_of(cloud)); }

Cloud cloud_on_chart(Chart chart, Cloud cloud) {
  constexpr std::size_t kEnoughPoints =
      5000;  // With fewer, a patch may reach past the narrow margin.
  const std::vector<std::size_t> counts = cloud.ask(CountNearChart{chart});
  cloud.change(MoveToChart{chart, std::reduce(counts.begin(), counts.end()) < kEnoughPoints});
  return cloud;
}

Options options_on_chart(Chart chart, Options options) {
  options.geographic = chart < kNorthPole;
  options.adaptive.faults = lines_on_chart(chart, options.adaptive.faults);
  options.adaptive.breaklines = lines_on_chart(chart, options.adaptive.breaklines);
  return options;
}

}  // namespace nlpum::plugin
