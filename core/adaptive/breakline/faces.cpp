// SPDX-License-Identifier: MIT
#include "adaptive/breakline/faces.hpp"

#include <cmath>

#include "adaptive/breakline/constants.hpp"
#include "adaptive/common/numerics.hpp"
#include "adaptive/input/constants.hpp"
#include "base/parallel.hpp"

namespace nlpum::adaptive {
namespace {

constexpr std::size_t kRunLength = 8;
constexpr std::size_t kRunsInAGroup = 128;
/// In tolerances. A step this long leaves the thickness of a line, even at 20 degrees to it.
constexpr double kOffTheLine = 3 * kBreaklineThickness / kLineTolerance;

void add_run(const IndexedInput& input, std::size_t run, std::vector<Triangle>& triangles) {
  const std::span<const Point> rest =
      input.breakline_vertices()->points().subspan(run * kRunLength);
  add_fans(input, rest.first(std::min(kRunLength, rest.size())), triangles);
}

Box box_round(const Triangle& triangle) {
  Box box;
  for (const Corner& corner : triangle) {
    box.add({{corner.place.x, corner.place.x}, {corner.place.y, corner.place.y}});
  }
  return box;
}

/// As turn(), but its negative to the bit from the other side, so that no place falls between two
/// triangles.
double side_of(Vector from, Vector to, Vector place) {
  return std::tie(from.x, from.y) < std::tie(to.x, to.y) ? turn(from, to, place)
                                                         : -turn(to, from, place);
}

/// Where the triangle crosses the row at y.
Range crossing_of_row(const Triangle& triangle, double y) {
  Range range;
  for (int i = 0; i < 3; ++i) {
    const Vector a = triangle[i].place;
    const Vector b = triangle[(i + 1) % 3].place;
    if (a.y != b.y && std::min(a.y, b.y) <= y && y <= std::max(a.y, b.y)) {
      range.add(std::lerp(a.x, b.x, (y - a.y) / (b.y - a.y)));
    }
  }
  return range;
}

/// A fault has a height on each side, which is the smooth surface's just inside the triangle.
void set_fault_heights(std::span<Triangle> triangles, double tolerance,
                       const Faces::Sample& smooth) {
  std::vector<Corner*> corners;
  std::vector<Point> places;
  for (Triangle& triangle : triangles) {
    for (int i = 0; i < 3; ++i) {
      if (triangle[i].kind == Corner::Kind::kFault) {
        const Vector at = triangle[i].place;
        Point place{at.x, at.y};
        for (const int other : {(i + 1) % 3, (i + 2) % 3}) {
          const Vector to = triangle[other].place;
          const double part = tolerance / std::sqrt(distance_squared(at, to));
          place = {place.x + part * (to.x - at.x), place.y + part * (to.y - at.y)};
        }
        corners.push_back(&triangle[i]);
        places.push_back(place);
      }
    }
  }
  if (!places.empty()) {
    smooth(places);
  }
  for (std::size_t i = 0; i < places.size(); ++i) {
    corners[i]->z = places[i].z;
  }
}

}  // namespace

std::size_t run_count(const PointTree& vertices) {
  return (vertices.points().size() + kRunLength - 1) / kRunLength;
}

std::vector<Box> run_boxes(const IndexedInput& input, std::size_t first, std::size_t count,
                           int threads) {
  std::vector<Box> boxes(count);
  parallel_for(count, threads, [&](std::size_t i) {
    std::vector<Triangle> triangles;
    add_run(input, first + i, triangles);
    for (const Triangle& triangle : triangles) {
      boxes[i].add(box_round(triangle));
    }
  });
  return boxes;
}

Faces::Faces(const IndexedInput& input, const Hull& hull, Buffer<Box> boxes)
    : input_(input),
      hull_(hull),
      boxes_(std::move(boxes)),
      group_boxes_((boxes_.items().size() + kRunsInAGroup - 1) / kRunsInAGroup) {
  for (std::size_t run = 0; run < boxes_.items().size(); ++run) {
    group_boxes_[run / kRunsInAGroup].add(boxes_.items()[run]);
  }
}

std::vector<Triangle> Faces::triangles_in(const Box& wanted, const Sample& smooth) const {
  std::vector<Triangle> triangles;
  const std::span<const Box> boxes = boxes_.items();
  for (std::size_t run = 0; run < boxes.size(); ++run) {
    if (!group_boxes_[run / kRunsInAGroup].meets(wanted)) {
      run += kRunsInAGroup - 1;
    } else if (boxes[run].meets(wanted)) {
      add_run(input_, run, triangles);
    }
  }
  std::erase_if(triangles, [&](const Triangle& t) { return !box_round(t).meets(wanted); });
  set_fault_heights(triangles, input_.barriers().tolerance(), smooth);
  return triangles;
}

bool Faces::correct(const Triangle& triangle, Vector place, double& height,
                    Outside& outside) const {
  const Corner& hub = triangle[0];
  double all = 0;
  double near = 0;
  double on_lines = 0;
  Point sum;
  for (int i = 0; i < 3; ++i) {
    const double weight = side_of(triangle[(i + 1) % 3].place, triangle[(i + 2) % 3].place, place);
    if (weight < 0) {
      return false;
    }
    all += weight;
    if (const Corner& corner = triangle[i]; corner.kind != Corner::Kind::kFar) {
      near += weight;
      on_lines += corner.kind == Corner::Kind::kBreakline ? weight : 0;
      sum = {sum.x + weight * (corner.place.x - hub.place.x),
             sum.y + weight * (corner.place.y - hub.place.y), sum.z + weight * (corner.z - hub.z)};
    }
  }
  if (on_lines == 0) {
    return true;
  }
  const double share = smooth_step(on_lines / all, 0, kFaceOnset);
  const double face = hub.z + sum.z / near;
  if (near == all) {
    height = std::lerp(height, face, share);
  } else if (const double fade = smooth_step(hull_.slope_factor(place.x, place.y), 0.8, 1);
             fade > 0) {
    const Vector foot{hub.place.x + sum.x / near, hub.place.y + sum.y / near};
    const double distance = std::sqrt(distance_squared(foot, place));
    const double step = kOffTheLine * input_.barriers().tolerance();
    const double back = std::min(distance / step, 1.0);
    for (const double steps : {back, 1.0, 2.0}) {
      const double part = distance > 0 ? steps * step / distance : 0;
      outside.samples.push_back(
          {std::lerp(foot.x, place.x, part), std::lerp(foot.y, place.y, part)});
    }
    outside.corrections.push_back({&height, face, share * fade, back});
  }
  return true;
}

void Faces::Outside::apply(const Sample& smooth) {
  if (!samples.empty()) {
    smooth(samples);
  }
  for (std::size_t i = 0; i < corrections.size(); ++i) {
    const auto [height, face, share, back] = corrections[i];
    const double on_hull = samples[3 * i].z - back * (samples[3 * i + 2].z - samples[3 * i + 1].z);
    *height += share * (face - on_hull);
  }
}

void Faces::lay_over(std::span<const double> x, std::span<const double> y, const Sample& smooth,
                     std::span<double> cells) const {
  const std::vector<Triangle> triangles =
      triangles_in({{x.front(), x.back()}, {y.front(), y.back()}}, smooth);
  // Each of a triangle's corners may list it, and its edges belong to its neighbours too.
  std::vector<bool> is_done(triangles.empty() ? 0 : cells.size());
  Outside outside;
  const double slack = input_.barriers().tolerance();
  for (const Triangle& triangle : triangles) {
    const Range rows = box_round(triangle).y;
    for (std::size_t row = std::ranges::lower_bound(y, rows.low) - y.begin();
         row < y.size() && y[row] <= rows.high; ++row) {
      const Range columns = crossing_of_row(triangle, y[row]);
      for (std::size_t column = std::ranges::lower_bound(x, columns.low - slack) - x.begin();
           column < x.size() && x[column] <= columns.high + slack; ++column) {
        const std::size_t cell = row * x.size() + column;
        is_done[cell] =
            is_done[cell] || correct(triangle, {x[column], y[row]}, cells[cell], outside);
      }
    }
  }
  outside.apply(smooth);
}

void Faces::lay_over(std::span<const Point> places, const Sample& smooth,
                     std::span<double> values) const {
  if (group_boxes_.empty()) {
    return;
  }
  std::vector<bool> is_done(places.size());
  Outside outside;
  for (const Triangle& triangle : triangles_in(measure(places, 1).box, smooth)) {
    const Box box = box_round(triangle);
    for (std::size_t i =
             std::ranges::lower_bound(places, box.x.low, {}, &Point::x) - places.begin();
         i < places.size() && places[i].x <= box.x.high; ++i) {
      const Vector place{places[i].x, places[i].y};
      is_done[i] = is_done[i] ||
                   (box.holds(place.x, place.y) && correct(triangle, place, values[i], outside));
    }
  }
  outside.apply(smooth);
}

}  // namespace nlpum::adaptive
