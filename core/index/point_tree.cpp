// SPDX-License-Identifier: MIT
#include "index/point_tree.hpp"

#include <algorithm>
#include <array>

#include "index/extent.hpp"
#include "index/merge.hpp"

namespace nlpum::adaptive {
namespace {

using Neighbour = PointTree::Neighbour;

/// Returns the allowance that is left, and gives up once that is negative.
std::ptrdiff_t count_down(const PointTree& tree, const Node& node, const Disc& disc,
                          std::ptrdiff_t allowance) {
  const double limit = square(disc.radius);
  if (node.box.farthest_squared(disc.x, disc.y) < limit) {
    return allowance - static_cast<std::ptrdiff_t>(node.count);
  }
  if (node.is_leaf()) {
    for (const Point& point : tree.points(node)) {
      allowance -= square(point.x - disc.x) + square(point.y - disc.y) < limit ? 1 : 0;
    }
  }
  for (const Node& child : tree.children(node)) {
    if (allowance >= 0 && child.box.nearest_squared(disc.x, disc.y) < limit) {
      allowance = count_down(tree, child, disc, allowance);
    }
  }
  return allowance;
}

bool any_within(const PointTree& tree, const Node& node, const Box& box) {
  if (!node.box.meets(box)) {
    return false;
  }
  if (node.is_leaf()) {
    return std::ranges::any_of(tree.points(node),
                               [&](const Point& point) { return box.holds(point.x, point.y); });
  }
  return std::ranges::any_of(tree.children(node),
                             [&](const Node& child) { return any_within(tree, child, box); });
}

void find_nearest(const PointTree& tree, const Node& node, double x, double y,
                  std::span<Neighbour> found) {
  if (node.is_leaf()) {
    for (const Point& point : tree.points(node)) {
      const double distance = square(point.x - x) + square(point.y - y);
      if (distance < found.back().distance_squared) {
        std::size_t place = found.size() - 1;
        for (; place > 0 && distance < found[place - 1].distance_squared; --place) {
          found[place] = found[place - 1];
        }
        found[place] = {distance, &point};
      }
    }
    return;
  }
  const std::span<const Node> children = tree.children(node);
  std::array<double, 4> distances{};
  distances.fill(Range{}.low);
  std::ranges::transform(children, distances.begin(),
                         [&](const Node& child) { return child.box.nearest_squared(x, y); });
  for (auto* next = std::ranges::min_element(distances); *next < found.back().distance_squared;
       next = std::ranges::min_element(distances)) {
    *next = Range{}.low;
    find_nearest(tree, children[next - distances.data()], x, y, found);
  }
}

}  // namespace

PointTree::PointTree(std::vector<Point> points, double cell_size, int threads) {
  const auto [box, heights] = measure(points, threads);
  const Bins bins(box, cell_size);
  heights_ = heights;
  points_ = sort_and_merge(std::move(points), bins, threads).points;
  nodes_ = grow_nodes({{.box = {}, .count = points_.size()}}, points_.items(), bins, threads);
}

const Point& PointTree::sample(std::size_t part, std::size_t whole) const {
  trim();
  // In a national survey the product passes 64 bits.
  return points()[static_cast<std::size_t>(__uint128_t{part} * points_.size() / whole)];
}

std::ptrdiff_t PointTree::count_within(const Disc& disc, int limit) const {
  return limit - count_down(*this, root(), disc, limit);
}

bool PointTree::holds_any(const Box& box) const {
  trim();
  return any_within(*this, root(), box);
}

std::span<Neighbour> PointTree::nearest(double x, double y, std::span<Neighbour> found) const {
  trim();
  found = found.first(std::min(found.size(), points().size()));
  std::ranges::fill(found, Neighbour{Range{}.low, points().data()});
  find_nearest(*this, root(), x, y, found);
  return found;
}

}  // namespace nlpum::adaptive
