// SPDX-License-Identifier: MIT
#include "ground/underpasses.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "ground/constants.hpp"
#include "ground/facets.hpp"

namespace nlpum::ground {
namespace {

/// A stretch where the ground rises sheer, from one level to another.
struct Wall {
  std::vector<Sample> feet;  ///< Along its line, at the height of the lower side.
  Sample middle{0, 0, 0};
  float east = 0;  ///< The unit vector towards the high side.
  float north = 0;
};

/// Adds a cell's share to a wall, if the cell is on one.
bool add_to_wall(const LowestPoints& lowest, const Voronoi& nearest, int cell, Wall& wall) {
  const int column = cell % lowest.columns;
  const int row = cell / lowest.columns;
  if (!lowest.holds(column - 1, row - 1) || !lowest.holds(column + 1, row + 1)) return false;
  // The outermost samples are also the nearest far outside the survey.
  if (nearest.distance_squared(cell) > 4 * lowest.cell * lowest.cell) return false;
  const Sample& foot = lowest.samples[nearest[cell]];
  const auto facet_of = [&](int sample) {
    return facet_at(lowest, nearest, sample % lowest.columns, sample / lowest.columns);
  };
  int east = 0;
  int north = 0;
  for (const auto [across, up] : kNeighbours) {
    const int top = nearest[cell + lowest.index(across, up)];
    const Sample& other = lowest.samples[top];
    if (other.z - foot.z < kHeadroom) continue;
    // On a bank, the facets explain the rise.
    const float step = step_between(foot, facet_of(nearest[cell]), other, facet_of(top));
    if (step < kHeadroom + kSmoothSlope * foot.distance(other)) continue;
    east += across;
    north += up;
  }
  if (east == 0 && north == 0) return false;
  wall.feet.push_back({lowest.centre(column), lowest.centre(row), foot.z});
  wall.east += static_cast<float>(east / std::hypot(east, north));
  wall.north += static_cast<float>(north / std::hypot(east, north));
  return true;
}

/// The short ones that face one way, from south to north. A deck with longer walls is an object.
std::vector<Wall> find_walls(const LowestPoints& lowest, const Voronoi& nearest) {
  std::vector<Wall> walls;
  Mask is_seen(lowest.samples.size());
  std::vector<int> reached;
  for (int start = 0; start < lowest.size(); ++start) {
    Wall wall;
    if (is_seen[start] != 0 || !add_to_wall(lowest, nearest, start, wall)) continue;
    is_seen[start] = 1;
    for (reached = {start}; !reached.empty();) {
      const int cell = reached.back();
      reached.pop_back();
      for (const auto [across, up] : kNeighbours) {
        const int next = cell + lowest.index(across, up);
        if (std::exchange(is_seen[next], 1) == 0 && add_to_wall(lowest, nearest, next, wall))
          reached.push_back(next);
      }
    }
    const auto count = static_cast<float>(wall.feet.size());
    for (const Sample& foot : wall.feet)
      wall.middle = {wall.middle.x + foot.x / count, wall.middle.y + foot.y / count,
                     wall.middle.z + foot.z / count};
    // Wing walls make it a U, whose two sides cancel.
    const float length = std::hypot(wall.east, wall.north);
    wall.east /= length;
    wall.north /= length;
    if (count * lowest.cell <= kLongestUnderpass && length > kLeastFacing / 2 * count)
      walls.push_back(std::move(wall));
  }
  std::ranges::stable_sort(walls, {}, [](const Wall& wall) { return wall.middle.y; });
  return walls;
}

/// Whether the walls stand back to back, and a road could join their feet, at a skew or not.
bool are_back_to_back(const Wall& first, const Wall& second, float cell) {
  // Two short crags on either side of a hill are no road.
  const float longest =
      kSlenderest * cell * static_cast<float>(std::min(first.feet.size(), second.feet.size()));
  const float east = second.middle.x - first.middle.x;
  const float north = second.middle.y - first.middle.y;
  return first.east * second.east + first.north * second.north < -kLeastFacing &&
         first.middle.distance(second.middle) <= std::min(kLongestUnderpass, longest) &&
         std::abs(second.middle.z - first.middle.z) < kSmoothSlope * std::hypot(east, north) &&
         first.east * east + first.north * north > 0 &&
         second.east * east + second.north * north < 0;
}

/// Calls visit(cell, height, weight) along the straight ways from one wall's feet to the other's.
/// A way weighs less the more it crosses the road, or the banks would be drawn across it.
template <class Visit>
void for_each_crossed(const LowestPoints& lowest, const Wall& first, const Wall& second,
                      const Visit& visit) {
  for (const Sample& from : first.feet) {
    for (const Sample& to : second.feet) {
      const float across = (to.x - second.middle.x - from.x + first.middle.x) * first.north -
                           (to.y - second.middle.y - from.y + first.middle.y) * first.east;
      const float weight = std::pow(1 + across * across / (lowest.cell * lowest.cell), -3.0F);
      const int steps = static_cast<int>(from.distance(to) / lowest.cell) + 1;
      for (int step = 1; step < steps; ++step) {
        const float share = static_cast<float>(step) / static_cast<float>(steps);
        visit(lowest.index(lowest.column_near(std::lerp(from.x, to.x, share)),
                           lowest.row_near(std::lerp(from.y, to.y, share))),
              std::lerp(from.z, to.z, share), weight);
      }
    }
  }
}

/// For each cell, the weighted sum of the heights of the ways through it, and their weight.
using Road = std::map<int, std::pair<float, float>>;

/// The road between two walls, if most of it is under one level deck. Otherwise it is empty.
Road road_between(const LowestPoints& lowest, const Voronoi& nearest, const Wall& first,
                  const Wall& second) {
  Road road;
  std::vector<float> heights;
  for_each_crossed(lowest, first, second, [&](int cell, float z, float weight) {
    const float top = lowest.samples[nearest[cell]].z;
    // A gap is no deck.
    const bool is_surveyed = nearest.distance_squared(cell) < lowest.cell * lowest.cell;
    heights.push_back(is_surveyed ? top : z);
    if (top - z > kHeadroom)
      road[cell] = {road[cell].first + weight * z, road[cell].second + weight};
  });
  if (road.empty()) return road;
  const auto middle = heights.begin() + std::ssize(heights) / 2;
  std::nth_element(heights.begin(), middle, heights.end());
  const auto level = std::ranges::count_if(
      heights, [&](float z) { return std::abs(z - *middle) < kHeadroom / 2; });
  const bool is_deck = *middle - std::max(first.middle.z, second.middle.z) > kHeadroom &&
                       static_cast<float>(level) > kLevelShare * static_cast<float>(heights.size());
  return is_deck ? road : Road();
}

}  // namespace

std::vector<Sample> open_underpasses(Labels& labels) {
  const LowestPoints& lowest = labels.lowest;
  const Voronoi nearest(lowest, labels.ground);
  if (nearest[0] == Voronoi::kNone) return {};
  Road roads;
  const std::vector<Wall> walls = find_walls(lowest, nearest);
  for (auto first = walls.begin(); first != walls.end(); ++first) {
    for (auto second = first + 1;
         second != walls.end() && second->middle.y - first->middle.y <= kLongestUnderpass;
         ++second) {
      if (are_back_to_back(*first, *second, lowest.cell))
        roads.merge(road_between(lowest, nearest, *first, *second));
    }
  }
  std::vector<Sample> points;
  for (const auto& [cell, ways] : roads) {
    for (const int covered : {cell, nearest[cell]}) {
      labels.ground[covered] = 0;
      labels.roofs[covered] = 1;
    }
    points.push_back({lowest.centre(cell % lowest.columns), lowest.centre(cell / lowest.columns),
                      ways.first / ways.second});
  }
  return points;
}

}  // namespace nlpum::ground
