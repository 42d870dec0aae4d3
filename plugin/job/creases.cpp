// SPDX-License-Identifier: MIT
#include "job/creases.hpp"

#include <cmath>

#include "model/cross_validation.hpp"
#include "model/model.hpp"

namespace nlpum::plugin {
namespace {

/// A line gets so many heights in the mean distance between points, but at most one in a cell.
constexpr double kHeightsPerSpacing = 2;
constexpr double kMostStepsInSegment = 10'000;
/// Each side is sampled this part of a step from the line.
constexpr double kBeside = 0.01;

/// The line with a vertex at least every `step`, and none repeated.
Line with_steps(const Line& line, double step) {
  Line fine{line[0]};
  for (const Point& to : line) {
    const Point from = fine.back();
    const double steps =
        std::min(std::ceil(std::hypot(to.x - from.x, to.y - from.y) / step), kMostStepsInSegment);
    for (int done = 1; done <= steps; ++done)
      fine.push_back(
          {std::lerp(from.x, to.x, done / steps), std::lerp(from.y, to.y, done / steps)});
  }
  if (fine.size() == 1) fine.push_back(fine[0]);
  return fine;
}

/// Adds a place on each side of each vertex.
void add_sides(const Line& line, double offset, std::vector<Point>& places) {
  const std::size_t last = line.size() - 1;
  const bool is_ring = line[0].x == line[last].x && line[0].y == line[last].y;
  for (std::size_t i = 0; i <= last; ++i) {
    const Point& before = line[i > 0 ? i - 1 : is_ring ? last - 1 : 0];
    const Point& after = line[i < last ? i + 1 : is_ring ? 1 : last];
    const double heading = std::atan2(after.y - before.y, after.x - before.x);
    for (const double side : {-offset, offset})
      places.push_back(
          {line[i].x - side * std::sin(heading), line[i].y + side * std::cos(heading)});
  }
}

}  // namespace

void add_creases(const std::vector<Line>& lines, const Cloud& cloud, Options& options) {
  if (lines.empty()) return;
  const double spacing = cloud.extent().box.side() / std::sqrt(static_cast<double>(cloud.size()));
  const double step = std::max(options.cell_size, spacing / kHeightsPerSpacing);
  // As faults, the lines let each side run on to them by itself.
  Options apart = options;
  apart.adaptive.faults.insert(apart.adaptive.faults.end(), lines.begin(), lines.end());
  const Surface sides = Model::heights(cloud, apart).open(options.threads);

  std::vector<Line> creases;
  std::vector<Point> places;
  for (const Line& line : lines)
    add_sides(creases.emplace_back(with_steps(line, step)), kBeside * step, places);
  const std::vector<double> heights = values_at(sides, places);
  const std::vector<double> errors = values_at(sides.field(Quantity::kError), places);
  std::size_t i = 0;
  for (Line& crease : creases) {
    for (Point& vertex : crease) {
      // The side that is better known counts for more.
      const double both = std::hypot(errors[i], errors[i + 1]);
      vertex.z = std::lerp(heights[i], heights[i + 1],
                           both > 0 ? adaptive::square(errors[i] / both) : 0.5);
      i += 2;
    }
    options.adaptive.breaklines.push_back(std::move(crease));
  }
}

}  // namespace nlpum::plugin
