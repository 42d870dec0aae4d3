// SPDX-License-Identifier: MIT
#include "adaptive/input/indexed_input.hpp"

#include <cmath>

#include "adaptive/cover/cover.hpp"
#include "adaptive/input/constants.hpp"

namespace nlpum::adaptive {
namespace {

void add_along(const Point& from, const Point& to, const PointTree& tree, double cell_size,
               std::vector<Point>& points) {
  const double length = std::hypot(to.x - from.x, to.y - from.y);
  for (double done = 0; done < length;) {
    const double fraction = done / length;
    const Point point{std::lerp(from.x, to.x, fraction), std::lerp(from.y, to.y, fraction),
                      std::lerp(from.z, to.z, fraction)};
    points.push_back(point);
    const double step = std::max({kBreaklineStep * spacing_at(tree, point).radius, cell_size / 2,
                                  length / kMostStepsInASegment});
    // The last step is lengthened to reach the end, since two very close points would make the fit
    // ill-conditioned.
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

IndexedInput::IndexedInput(PointTree tree, const AdaptiveOptions& options)
    : tree_(std::move(tree)), barriers_(options, spacing_at(tree_, tree_.sample(1, 2)).radius) {}

}  // namespace nlpum::adaptive
