// SPDX-License-Identifier: MIT
#include "index/nodes.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "base/parallel.hpp"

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
std::size_t grow(Node& node, std::span<const Point> points, const Bins& bins, Node* nodes,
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
    free = grow(child, points, bins, nodes, free);
  }
  enclose_children(node, nodes);
  return free;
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

Buffer<Node> grow_nodes(std::vector<Node> roots, std::span<const Point> points, const Bins& bins,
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
  parallel_for(small.size(), threads,
               [&](std::size_t i) { grow(nodes[small[i]], points, bins, nodes, places[i]); });
  for (std::size_t i = top.size(); i-- > 0;) {
    enclose_children(nodes[i], nodes);
  }
  return buffer;
}

}  // namespace nlpum::adaptive
