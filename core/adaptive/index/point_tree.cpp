// SPDX-License-Identifier: MIT
#include "adaptive/index/point_tree.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <stdexcept>

#include "adaptive/index/merge.hpp"
#include "adaptive/index/spatial_sort.hpp"
#include "surface/parallel.hpp"

namespace nlpum::adaptive {
namespace {

using Node = PointTree::Node;
using Neighbour = PointTree::Neighbour;

constexpr std::size_t kLeafPoints = 32;
constexpr std::size_t kTaskPoints = 1 << 15;
/// Bins as shares of the points' box. Finer ones are lost to rounding. Coarser ones would save
/// little time, and blur a surface that is only sampled at a few cells.
constexpr double kFinestBin = 0x1p-44;
constexpr double kCoarsestBin = 1 / 511.3;

struct Extent {
  Box box;
  Range heights;
};

Extent measure(std::span<const Point> points, int threads) {
  std::vector<Extent> parts((points.size() + kTaskPoints - 1) / kTaskPoints);
  parallel_for(parts.size(), threads, [&](std::size_t i) {
    const std::size_t first = i * kTaskPoints;
    Extent part;
    for (const Point& point : points.subspan(first, std::min(kTaskPoints, points.size() - first))) {
      part.box.x.add(point.x);
      part.box.y.add(point.y);
      part.heights.add(point.z);
    }
    parts[i] = part;
  });
  Extent whole;
  for (const Extent& part : parts) {
    whole.box.x.add(part.box.x);
    whole.box.y.add(part.box.y);
    whole.heights.add(part.heights);
  }
  return whole;
}

double bin_side(double box_side, double cell_size) {
  if (box_side == 0) {
    return 1;
  }
  if (cell_size > 0 && cell_size < kFinestBin * box_side) {
    throw std::invalid_argument(
        "the points lie more than 1e13 cells apart: remove the stray coordinate, or use larger "
        "cells");
  }
  return std::clamp(cell_size, kFinestBin * box_side, kCoarsestBin * box_side);
}

/// Parts a node at the coarsest level where its points differ, which skips empty levels.
void split(Node& node, const Bins& bins, Node* room) {
  const Bin first = bins.of(node.points.front());
  const Bin last = bins.of(node.points.back());
  const int level =
      static_cast<int>(std::bit_width((first.column ^ last.column) | (first.row ^ last.row))) - 1;
  std::size_t count = 0;
  for (auto begin = node.points.begin(); begin != node.points.end();) {
    const int quadrant = bins.of(*begin).quadrant(level);
    const auto end = std::partition_point(begin, node.points.end(), [&](const Point& point) {
      return bins.of(point).quadrant(level) == quadrant;
    });
    room[count++] = {.box = {}, .points = {begin, end}, .children = {}};
    begin = end;
  }
  node.children = {room, count};
}

void enclose_children(Node& node) {
  for (const Node& child : node.children) {
    node.box.x.add(child.box.x);
    node.box.y.add(child.box.y);
  }
}

std::size_t count_descendants(Node node, const Bins& bins) {
  if (node.points.size() <= kLeafPoints) {
    return 0;
  }
  std::array<Node, 4> room;
  split(node, bins, room.data());
  std::size_t count = node.children.size();
  for (const Node& child : node.children) {
    count += count_descendants(child, bins);
  }
  return count;
}

/// Returns the end of the room that the descendants took.
Node* grow(Node& node, const Bins& bins, Node* room) {
  if (node.points.size() <= kLeafPoints) {
    for (const Point& point : node.points) {
      node.box.x.add(point.x);
      node.box.y.add(point.y);
    }
    return room;
  }
  split(node, bins, room);
  room += node.children.size();
  for (Node& child : node.children) {
    room = grow(child, bins, room);
  }
  enclose_children(node);
  return room;
}

/// Returns the allowance that is left, and gives up once that is negative.
std::ptrdiff_t count_down(const Node& node, const Disc& disc, std::ptrdiff_t allowance) {
  const double limit = square(disc.radius);
  if (node.box.farthest_squared(disc.x, disc.y) < limit) {
    return allowance - std::ssize(node.points);
  }
  if (node.children.empty()) {
    for (const Point& point : node.points) {
      allowance -= square(point.x - disc.x) + square(point.y - disc.y) < limit ? 1 : 0;
    }
  }
  for (const Node& child : node.children) {
    if (allowance >= 0 && child.box.nearest_squared(disc.x, disc.y) < limit) {
      allowance = count_down(child, disc, allowance);
    }
  }
  return allowance;
}

void find_nearest(const Node& node, double x, double y, std::span<Neighbour> found) {
  if (node.children.empty()) {
    for (const Point& point : node.points) {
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
  std::array<double, 4> distances{};
  distances.fill(Range{}.low);
  std::ranges::transform(node.children, distances.begin(),
                         [&](const Node& child) { return child.box.nearest_squared(x, y); });
  for (auto* next = std::ranges::min_element(distances); *next < found.back().distance_squared;
       next = std::ranges::min_element(distances)) {
    *next = Range{}.low;
    find_nearest(node.children[next - distances.data()], x, y, found);
  }
}

}  // namespace

PointTree::PointTree(std::vector<Point> points, double cell_size, int threads)
    : storage_(points.size()) {
  const auto [box, heights] = measure(points, threads);
  heights_ = heights;
  const Bins bins(box.x.low, box.y.low, bin_side(box.side(), cell_size));
  const Bin last = bins.of({box.x.high, box.y.high, 0});
  const auto levels = static_cast<int>(std::bit_width(last.column | last.row));
  sort_spatially(points, storage_.data(), bins, levels, threads);
  root_.points = {storage_.data(), merge_crowds(points, storage_.data(), bins, threads)};
  points = std::vector<Point>();
  build(bins, threads);
}

void PointTree::build(const Bins& bins, int threads) {
  std::vector<Node*> large;
  std::vector<Node*> small;
  const auto file = [&](Node& node) {
    (node.points.size() > kTaskPoints ? large : small).push_back(&node);
  };
  file(root_);
  for (std::size_t done = 0; done < large.size();) {
    Node& node = *large[done++];
    split(node, bins, crown_.emplace_back().data());
    std::ranges::for_each(node.children, file);
  }
  std::vector<std::size_t> places(small.size() + 1);
  parallel_for(small.size(), threads,
               [&](std::size_t i) { places[i + 1] = count_descendants(*small[i], bins); });
  std::partial_sum(places.begin(), places.end(), places.begin());
  nodes_ = Buffer<Node>(places.back());
  parallel_for(small.size(), threads,
               [&](std::size_t i) { grow(*small[i], bins, nodes_.data() + places[i]); });
  std::for_each(large.rbegin(), large.rend(), [](Node* node) { enclose_children(*node); });
}

bool PointTree::holds_more_than(const Disc& disc, int limit) const {
  return count_down(root_, disc, limit) < 0;
}

std::span<Neighbour> PointTree::nearest(double x, double y, std::span<Neighbour> found) const {
  found = found.first(std::min(found.size(), points().size()));
  std::ranges::fill(found, Neighbour{Range{}.low, points().data()});
  find_nearest(root_, x, y, found);
  return found;
}

}  // namespace nlpum::adaptive
