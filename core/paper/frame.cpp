// SPDX-License-Identifier: MIT
#include "paper/frame.hpp"

#include <algorithm>
#include <cstddef>
#include <tuple>

namespace nlpum::paper {

Frame::Frame(std::span<const Point> points) : low_(points.front()), high_(points.front()) {
  for (const Point& p : points) {
    low_ = {std::min(low_.x, p.x), std::min(low_.y, p.y), std::min(low_.z, p.z)};
    high_ = {std::max(high_.x, p.x), std::max(high_.y, p.y), std::max(high_.z, p.z)};
  }
  const double longer = std::max(high_.x - low_.x, high_.y - low_.y);
  if (longer > 0) {
    length_ = longer;
  }
}

std::vector<Point> Frame::normalise(std::vector<Point> points) const {
  const double range = high_.z - low_.z;
  for (Point& p : points) {
    p = {x(p.x), y(p.y), range > 0 ? (p.z - low_.z) / range : 0};
  }
  std::sort(points.begin(), points.end(), [](const Point& a, const Point& b) {
    return std::tie(a.x, a.y, a.z) < std::tie(b.x, b.y, b.z);
  });

  std::size_t kept = 0;
  for (std::size_t i = 0; i < points.size();) {
    const Point first = points[i];
    double sum = 0;
    double count = 0;
    for (; i < points.size() && points[i].x == first.x && points[i].y == first.y; ++i) {
      sum += points[i].z;
      ++count;
    }
    points[kept++] = {first.x, first.y, sum / count};
  }
  points.resize(kept);
  return points;
}

}  // namespace nlpum::paper
