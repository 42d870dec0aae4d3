// SPDX-License-Identifier: MIT
#include "adaptive/survey/survey.hpp"

#include <cmath>

#include "adaptive/cover/cover.hpp"

namespace nlpum::adaptive {
namespace {

/// The spacing of the points put along a breakline, in radii of a usual disc there.
constexpr double kBreaklineStep = 0.15;
constexpr double kMostStepsInASegment = 1e5;

void add_along(const Point& from, const Point& to, const PointTree& tree, double cell_size,
               std::vector<Point>& points) {
  const double length = std::hypot(to.x - from.x, to.y - from.y);
  for (double done = 0; done < length;) {
    const double share = done / length;
    const Point point{std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share),
                      std::lerp(from.z, to.z, share)};
    points.push_back(point);
    const double step = std::max({kBreaklineStep * spacing_at(tree, point).radius, cell_size / 2,
                                  length / kMostStepsInASegment});
    // No stub at the end: two points close together would only make trouble.
    done = length - done < 1.5 * step ? length : done + step;
  }
}

}  // namespace

std::vector<Point> breakline_points(const PointTree& tree, const Options& options) {
  std::vector<Point> points;
  for (const Line& line : options.adaptive.breaklines) {
    for (std::size_t i = 0; i + 1 < line.size(); ++i) {
      add_along(line[i], line[i + 1], tree, options.cell_size, points);
    }
    points.push_back(line.back());
  }
  return points;
}

Survey::Survey(PointTree tree, std::optional<PointTree> noise, const AdaptiveOptions& options)
    : noise_(std::move(noise)),
      tree_(std::move(tree)),
      barriers_(options, spacing_at(tree_, tree_.sample(1, 2)).radius) {}

}  // namespace nlpum::adaptive
