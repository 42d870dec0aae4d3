// SPDX-License-Identifier: MIT
#include "index/point_tree.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "base/extent.hpp"
#include "base/parallel.hpp"
#include "index/merge.hpp"

namespace nlpum::adaptive {
namespace {

constexpr std::size_t kTaskPoints = 1 << 15;

void enclose_children(Node& node, const Node* nodes) {
  for (const Node& child : std::span(nodes + node.first_child, node.child_count)) {
    node.box.add(child.box);
  }
}

std::size_t count_descendants(const Node& node, std::span<const Point> points, const Bins& bins) {
  if (node.count <= kLeafPoints) {
    return 0;
  }
  std::array<Node, 4> room;
  const std::span children(room.data(), split(node, points, bins, room.data()));
  std::size_t count = children.size();
  for (const Node& child : children) {
    count += count_descendants(child, points, bins);
  }
  return count;
}

/// Puts the descendants at nodes[free] and on. Returns the end of the room that they took.
std::size_t build_subtree(Node& node, std::span<const Point> points, const Bins& bins, Node* nodes,
                          std::size_t free) {
  if (node.count <= kLeafPoints) {
    for (const Point& point : points.subspan(node.first, node.count)) {
      node.box.x.add(point.x);
      node.box.y.add(point.y);
    }
    return free;
  }
  node.first_child = free;
  node.child_count = split(node, points, bins, nodes + free);
  free += node.child_count;
  for (Node& child : std::span(nodes + node.first_child, node.child_count)) {
    free = build_subtree(child, points, bins, nodes, free);
  }
  enclose_children(node, nodes);
  return free;
}

using Neighbour = PointTree::Neighbour;

/// Subtracts the number of points in the disc from `allowance`, and stops early once the result is
/// negative.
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

std::size_t split(const Node& node, std::span<const Point> points, const Bins& bins, Node* room) {
  const std::span<const Point> own = points.subspan(node.first, node.count);
  const int level = bins.of(own.front()).levels_to(bins.of(own.back())) - 1;
  std::size_t count = 0;
  for (auto begin = own.begin(); begin != own.end();) {
    const int quadrant = bins.of(*begin).quadrant(level);
    const auto end = std::partition_point(begin, own.end(), [&](const Point& point) {
      return bins.of(point).quadrant(level) == quadrant;
    });
    room[count++] = {.box = {},
                     .first = node.first + (begin - own.begin()),
                     .count = static_cast<std::size_t>(end - begin)};
    begin = end;
  }
  return count;
}

Buffer<Node> build_nodes(std::vector<Node> roots, std::span<const Point> points, const Bins& bins,
                         int threads) {
  // The few large nodes are split here, and threads share the small ones.
  std::vector<Node> top = std::move(roots);
  std::vector<std::size_t> small;
  for (std::size_t i = 0; i < top.size(); ++i) {
    if (top[i].count <= kTaskPoints) {
      small.push_back(i);
      continue;
    }
    std::array<Node, 4> room;
    top[i].first_child = top.size();
    top[i].child_count = split(top[i], points, bins, room.data());
    top.insert(top.end(), room.begin(), room.begin() + top[i].child_count);
  }
  std::vector<std::size_t> places(small.size() + 1, top.size());
  parallel_for(small.size(), threads, [&](std::size_t i) {
    places[i + 1] = count_descendants(top[small[i]], points, bins);
  });
  std::partial_sum(places.begin(), places.end(), places.begin());
  Buffer<Node> buffer(places.back());
  Node* const nodes = buffer.data();
  std::ranges::copy(top, nodes);
  parallel_for(small.size(), threads, [&](std::size_t i) {
    build_subtree(nodes[small[i]], points, bins, nodes, places[i]);
  });
  for (std::size_t i = top.size(); i-- > 0;) {
    enclose_children(nodes[i], nodes);
  }
  return buffer;
}

PointTree::PointTree(std::vector<Point> points, double cell_size, int threads,
                     std::vector<double> noise) {
  const auto [box, heights] = measure(points, threads);
  const Bins bins(box, cell_size);
  heights_ = heights;
  const Merged merged = sort_and_merge(std::move(points), std::move(noise), bins, threads);
  points_ = merged.points;
  noise_ = merged.noise;
  nodes_ = build_nodes({{.box = {}, .count = points_.size()}}, points_.items(), bins, threads);
}

const Point& PointTree::sample(std::size_t part, std::size_t whole) const {
  trim();
  // The product can exceed 64 bits for billions of points.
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
