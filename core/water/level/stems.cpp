// SPDX-License-Identifier: MIT
#include "water/level/stems.hpp"

#include <algorithm>
#include <functional>
#include <queue>

#include "water/geometry/polygon.hpp"
#include "water/level/statistics.hpp"

namespace nlpum::water {
namespace {

/// A shorter branch, in metres or in its own widths, is a bay.
constexpr double kShortestTributary = 50;
constexpr double kTributaryWidths = 3;
constexpr int kMostBranches = 64;

/// The chordal axis (Prasad, 1997): a graph that runs through the middle of each triangle.
class Axis {
 public:
  Axis(const Triangulation& mesh, std::span<const int> triangles, std::span<const int> vertices)
      : nodes_(triangles.size()), vertex_count_(vertices.size()) {
    for (std::size_t i = 0; i < triangles.size(); ++i) {
      const Triangle& triangle = mesh.triangles[triangles[i]];
      Node& node = nodes_[i];
      double total = 0;
      for (int side = 0; side < 3; ++side) {
        node.corners[side] = place_in(vertices, triangle.corners[side]);
        node.links[side] = place_in(triangles, triangle.neighbours[side]);
        const Point& from = mesh.vertices[triangle.corners[side]];
        const Point& to = mesh.vertices[triangle.corners[(side + 1) % 3]];
        const double length = distance(from, to) / mesh.scale.y;
        node.width = std::max(node.width, length);
        // Weights keep the axis from swerving to the mouth of every dent in a bank.
        const double weight = length * length;
        node.middle.x += weight * (from.x + to.x);
        node.middle.y += weight * (from.y + to.y);
        total += 2 * weight * mesh.scale.y;
      }
      node.middle = {node.middle.x / total, node.middle.y / total};
    }
  }

  [[nodiscard]] std::vector<double> distances_from(std::span<const int> sources) const {
    std::vector<double> distances(nodes_.size(), HUGE_VAL);
    shorten(sources, distances);
    return distances;
  }

  /// Dijkstra's search, which stops where the distances are already shorter.
  void shorten(std::span<const int> sources, std::vector<double>& distances) const {
    using Entry = std::pair<double, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
    for (const int source : sources) open.emplace(distances[source] = 0, source);
    while (!open.empty()) {
      const auto [so_far, node] = open.top();
      open.pop();
      if (so_far > distances[node]) continue;
      for (const int next : nodes_[node].links) {
        if (next == kNone) continue;
        const double further = so_far + length(node, next);
        if (further < distances[next]) open.emplace(distances[next] = further, next);
      }
    }
  }

  /// The shortest way from where the distances are 0 to `tip`.
  [[nodiscard]] std::vector<int> way_to(int tip, std::span<const double> distances) const {
    std::vector<int> way{tip};
    while (distances[way.back()] > 0) {
      const int node = way.back();
      way.push_back(std::ranges::min(nodes_[node].links, {}, [&](int next) {
        return next == kNone ? HUGE_VAL : distances[next] + length(node, next);
      }));
    }
    std::ranges::reverse(way);
    return way;
  }

  [[nodiscard]] Profile widths_along(std::span<const int> way,
                                     std::span<const double> distances) const {
    Profile widths;
    for (const int node : way) widths.knots.push_back({distances[node], nodes_[node].width});
    return widths;
  }

  /// Half the difference of the distances from two ends is the same all across a stem, and runs on
  /// evenly round an island.
  [[nodiscard]] std::vector<double> chainages(std::span<const double> from_start, int tip) const {
    const std::vector<double> from_tip = distances_from({&tip, 1});
    std::vector<adaptive::Range> ranges(vertex_count_);
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      constexpr double kRounding = 1e-6;
      const double chainage = (from_start[i] - from_tip[i] + from_start[tip]) / 2;
      for (const int corner : nodes_[i].corners)
        ranges[corner].add(chainage < kRounding ? 0 : chainage);
    }
    std::vector<double> middles(ranges.size());
    std::ranges::transform(ranges, middles.begin(), &adaptive::Range::middle);
    return middles;
  }

 private:
  struct Node {
    Point middle;
    double width = 0;
    std::array<int, 3> corners{};
    std::array<int, 3> links{};
  };

  [[nodiscard]] double length(int from, int to) const {
    constexpr double kShortest = 1e-3;  // So that every way leads somewhere.
    return distance(nodes_[from].middle, nodes_[to].middle) + kShortest;
  }

  std::vector<Node> nodes_;
  std::size_t vertex_count_;
};

int farthest(std::span<const double> distances) {
  return static_cast<int>(std::ranges::max_element(distances) - distances.begin());
}

/// The end that one comes to by going on through `low`, from the place farthest from it. The
/// longest way of all might run down one fork and up another.
int outlet_beyond(const Axis& axis, int low) {
  const std::vector<double> from_low = axis.distances_from({&low, 1});
  const int source = farthest(from_low);
  std::vector<double> scores = axis.distances_from({&source, 1});
  for (std::size_t i = 0; i < scores.size(); ++i) {
    const double detour = from_low[source] + from_low[i] - scores[i];
    scores[i] -= 2 * detour;
  }
  return farthest(scores);
}

/// The width of the middle half. A branch begins in the middle of the water that it joins.
double usual_width(const Profile& widths) {
  const double length = widths.knots.back().chainage;
  return median({widths.at(length / 4), widths.at(length / 2), widths.at(3 * length / 4)});
}

}  // namespace

Stems find_stems(const Triangulation& mesh, std::span<const int> triangles, int low_vertex) {
  Stems found{corners_of(mesh, triangles), {}};
  const Axis axis(mesh, triangles, found.vertices);
  const auto low = std::ranges::find_if(triangles, [&](int i) {
    return std::ranges::count(mesh.triangles[i].corners, low_vertex) > 0;
  });
  const int end =
      outlet_beyond(axis, low == triangles.end() ? 0 : static_cast<int>(low - triangles.begin()));
  std::vector<double> from_stems = axis.distances_from({&end, 1});
  for (int branch = 0; branch < kMostBranches; ++branch) {
    const int tip = farthest(from_stems);
    if (branch > 0 && from_stems[tip] < kShortestTributary) break;
    const std::vector<int> way = axis.way_to(tip, from_stems);
    Profile widths = axis.widths_along(way, from_stems);
    if (branch == 0 || from_stems[tip] > kTributaryWidths * usual_width(widths))
      found.stems.push_back({axis.chainages(from_stems, tip), std::move(widths)});
    axis.shorten(way, from_stems);
  }
  return found;
}

}  // namespace nlpum::water
