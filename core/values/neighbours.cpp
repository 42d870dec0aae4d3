// SPDX-License-Identifier: MIT
#include "values/neighbours.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/extent.hpp"

namespace nlpum::values {
namespace {

/// A k-d tree that grows one place at a time. The first place is its root.
class GrowingTree {
 public:
  explicit GrowingTree(std::span<const Place> places) : places_(places), nodes_(places.size()) {}

  void insert(std::size_t index) {
    const Place& place = places_[index];
    for (std::size_t at = 0;;) {
      Node& node = nodes_[at];
      const auto gap = [&](std::size_t axis) { return std::abs(place[axis] - places_[at][axis]); };
      // A leaf is cut across the axis along which its first child lies farthest.
      if (node.children == std::array<std::size_t, 2>{})
        node.axis = std::ranges::max(std::array<std::size_t, 3>{0, 1, 2}, {}, gap);
      std::size_t& child = node.children[place[node.axis] < places_[at][node.axis] ? 0 : 1];
      if (child == 0) {
        child = index;
        return;
      }
      at = child;
    }
  }

  /// Distances and indices, ascending.
  using Found = std::vector<std::pair<double, std::size_t>>;

  void search(const Place& place, std::size_t count, Found& found, std::size_t at = 0) const {
    const std::pair own(distance_between(place, places_[at]), at);
    found.insert(std::ranges::upper_bound(found, own), own);
    if (found.size() > count) found.pop_back();
    const auto& [children, axis] = nodes_[at];
    const double beyond = place[axis] - places_[at][axis];
    const std::size_t near = children[beyond < 0 ? 0 : 1];
    const std::size_t far = children[beyond < 0 ? 1 : 0];
    if (near != 0) search(place, count, found, near);
    if (far != 0 && (found.size() < count || std::abs(beyond) < found.back().first))
      search(place, count, found, far);
  }

 private:
  struct Node {
    std::array<std::size_t, 2> children{};  ///< 0 for none.
    std::size_t axis = 0;
  };

  std::span<const Place> places_;
  std::vector<Node> nodes_;
};

}  // namespace

std::vector<Place> places_of(std::span<const Point> points, bool geographic) {
  std::vector<Place> places(points.size());
  std::ranges::transform(points, places.begin(), [&](const Point& point) -> Place {
    if (!geographic) return {point.x, point.y, 0};
    const double east = point.x * std::numbers::pi / 180;
    const double north = point.y * std::numbers::pi / 180;
    return {std::cos(north) * std::cos(east), std::cos(north) * std::sin(east), std::sin(north)};
  });
  return places;
}

double distance_between(const Place& first, const Place& second) {
  using adaptive::square;
  return std::sqrt(square(first[0] - second[0]) + square(first[1] - second[1]) +
                   square(first[2] - second[2]));
}

std::vector<std::vector<std::size_t>> earlier_neighbours(std::span<const Place> places,
                                                         std::size_t count) {
  std::vector<std::vector<std::size_t>> neighbours(places.size());
  GrowingTree tree(places);
  GrowingTree::Found found;
  for (std::size_t i = 1; i < places.size(); ++i) {
    found.clear();
    tree.search(places[i], count, found);
    for (const auto& [distance, index] : found) neighbours[i].push_back(index);
    tree.insert(i);
  }
  return neighbours;
}

}  // namespace nlpum::values
