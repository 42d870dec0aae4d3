// SPDX-License-Identifier: MIT
#include "line/segment_tree.hpp"

#include <bit>
#include <cmath>

namespace nlpum::line {

using adaptive::square;

SegmentTree::SegmentTree(std::span<const Line> lines) {
  for (const Line& line : lines) {
    for (std::size_t i = 1; i < line.size(); ++i) segments_.emplace_back(line[i - 1], line[i]);
  }
  const std::size_t leaves = std::bit_ceil(segments_.size());
  boxes_.resize(2 * leaves);
  for (std::size_t i = 0; i < segments_.size(); ++i) {
    for (const Point& end : {segments_[i].first, segments_[i].second})
      boxes_[leaves + i].add({{end.x, end.x}, {end.y, end.y}});
  }
  for (std::size_t node = 2 * leaves - 1; node > 1; --node) boxes_[node / 2].add(boxes_[node]);
}

SegmentTree::Nearest SegmentTree::nearest(const Point& place, double limit) const {
  Nearest squared{square(limit), 0};
  if (!segments_.empty()) search(1, place, squared);
  return {squared.distance < square(limit) ? std::sqrt(squared.distance) : limit, squared.segment};
}

void SegmentTree::search(std::size_t node, const Point& place, Nearest& squared) const {
  if (const std::size_t leaves = boxes_.size() / 2; node >= leaves) {
    const auto& [from, to] = segments_[node - leaves];
    const double x = to.x - from.x;
    const double y = to.y - from.y;
    const double ahead = (place.x - from.x) * x + (place.y - from.y) * y;
    const double way = ahead > 0 ? std::min(ahead / (x * x + y * y), 1.0) : 0;
    const double distance = square(place.x - from.x - way * x) + square(place.y - from.y - way * y);
    if (distance < squared.distance) squared = {distance, node - leaves};
    return;
  }
  const auto child = [&](std::size_t i) {
    return std::pair(boxes_[i].nearest_squared(place.x, place.y), i);
  };
  const auto [near, far] = std::minmax({child(2 * node), child(2 * node + 1)});
  if (near.first < squared.distance) search(near.second, place, squared);
  if (far.first < squared.distance) search(far.second, place, squared);
}

}  // namespace nlpum::line
