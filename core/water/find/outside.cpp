// SPDX-License-Identifier: MIT
#include "water/find/outside.hpp"

#include <algorithm>
#include <queue>
#include <tuple>

#include "water/find/constants.hpp"
#include "water/geometry/polygon.hpp"

namespace nlpum::water {
namespace {

struct Node {
  int triangle = 0;
  int parent = kNone;
  double cut = 0;   ///< The cost of parting it from its parent.
  double gain = 0;  ///< Of its being water, with the best choice for all that hangs from it.
  bool faces_frame = false;  ///< Whether its rim looks out of the survey.
};

bool touches_frame(const RimMesh& rims, int triangle) {
  return rims.is_frame(std::ranges::max(rims.triangle(triangle).corners));
}

/// The triangles of a polygon form a tree but for its islands, and Prim's search leaves out the
/// shortest side beside each. Parents come before their children.
std::vector<Node> spanning_tree(const RimMesh& rims, std::span<const int> triangles, int root) {
  std::vector<Node> nodes;
  std::vector<bool> is_reached(triangles.size());
  std::priority_queue<std::tuple<double, int, int>> open;
  open.emplace(0, root, kNone);
  while (!open.empty()) {
    const auto [length, triangle, parent] = open.top();
    open.pop();
    const int place = place_in(triangles, triangle);
    if (place == kNone || is_reached[place]) continue;
    is_reached[place] = true;
    // A dent in a rim looks where the water at its mouth does.
    const bool is_dent = parent != kNone && !rims.joins_banks(triangle);
    nodes.push_back({triangle, parent, kCutCost * (length + kShortestCut), 0,
                     touches_frame(rims, triangle) || (is_dent && nodes[parent].faces_frame)});
    for (int side = 0; side < 3; ++side) {
      open.emplace(rims.side_length(triangle, side), rims.triangle(triangle).neighbours[side],
                   static_cast<int>(nodes.size()) - 1);
    }
  }
  return nodes;
}

/// From 0 to 1. A shore follows a contour, with the land above it.
double follows_contour(const RimPoint& rim) {
  return std::max(0.0, (rim.rise - rim.tilt) / (std::hypot(rim.rise, rim.tilt) + kLevelGround));
}

}  // namespace

bool is_shore(const RimPoint& rim, double level) {
  const double above = rim.at.z - level;
  const double bank = rim.rise * (rim.gap + rim.cell);
  return rim.rise > std::max<double>(rim.tilt, kLevelGround) && above > -kBankHeight &&
         above < kCalmRange + bank;
}

void cut_off_outside(const RimMesh& rims, std::span<const int> triangles, const Levels* levels,
                     std::vector<bool>& is_wet) {
  const auto reach = [&](int i) {
    return touches_frame(rims, i) ? rims.side_length(i, 0) + rims.side_length(i, 1) : 0;
  };
  const int root = std::ranges::max(triangles, {}, reach);
  if (reach(root) == 0) return;
  std::vector<Node> nodes = spanning_tree(rims, triangles, root);

  for (std::size_t i = nodes.size(); i-- > 0;) {
    Node& node = nodes[i];
    const auto& [corners, neighbours] = rims.triangle(node.triangle);
    for (int side = 0; side < 3; ++side) {
      if (is_wet[neighbours[side]] || rims.is_frame(corners[side]) ||
          rims.is_frame(corners[(side + 1) % 3]))
        continue;
      const RimPoint& rim = rims.rim(corners[side]);
      const double shore = levels == nullptr                          ? follows_contour(rim)
                           : is_shore(rim, levels->at(corners[side])) ? 1
                                                                      : 0;
      node.gain += rims.side_length(node.triangle, side) *
                   (shore - (node.faces_frame ? kOutwardCost * (1 - shore) : 0));
    }
    // A return speaks for the water between it and the land.
    for (const WetReturn& one : rims.returns_in({&node.triangle, 1})) {
      const RimPoint& land = rims.rim(std::ranges::min(corners));
      const bool is_off_level =
          levels != nullptr && std::abs(one.at.z - levels->at(corners[0])) > kBridgeFall;
      if (!is_off_level) node.gain += std::min(distance(one.at, land.at), kWidestBridge);
    }
    if (node.parent != kNone) nodes[node.parent].gain += std::clamp(node.gain, -node.cut, node.cut);
  }
  for (const Node& node : nodes) {
    const double pull = node.parent == kNone ? 0 : node.cut;
    const bool follows_water = node.parent != kNone && is_wet[nodes[node.parent].triangle];
    is_wet[node.triangle] = node.gain + (follows_water ? pull : -pull) > 0;
  }
}

}  // namespace nlpum::water
