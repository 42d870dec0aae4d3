// SPDX-License-Identifier: MIT
#include "water/find/bridges.hpp"

#include <algorithm>
#include <cmath>

#include "water/find/candidate.hpp"
#include "water/find/constants.hpp"

namespace nlpum::water {
namespace {

/// The water beside a vertex.
struct Beside {
  int candidate = kNone;
  double level = NAN;
  double width = 0;  ///< The longest chord across it from there.
};

std::vector<Beside> water_beside(const RimMesh& rims, const std::vector<bool>& is_wet) {
  std::vector<Beside> waters(rims.mesh().vertices.size());
  for (int id = 0; const Candidate& candidate : candidates_of(rims, is_wet)) {
    for (const int i : candidate.triangles) {
      for (const int corner : rims.triangle(i).corners) {
        waters[corner] = {id, candidate.levels.at(corner),
                          std::max(waters[corner].width, rims.longest_side(i))};
      }
    }
    ++id;
  }
  return waters;
}

bool has_water_all_round(const RimMesh& rims, std::span<const Beside> waters, int triangle) {
  adaptive::Range levels;
  for (const int corner : rims.triangle(triangle).corners) {
    if (!std::isnan(waters[corner].level)) {
      levels.add(waters[corner].level);
    } else if (!rims.is_frame(corner)) {
      return false;
    }
  }
  return levels.length() >= 0 && levels.length() < kBridgeFall;
}

/// A dam slopes down to the water, and a street between two canals is longer than they are wide.
bool is_deck(const RimMesh& rims, std::span<const Beside> waters, std::span<const int> triangles) {
  const std::vector<int> corners = corners_of(rims.mesh(), triangles);
  std::map<int, double> widths;
  double edges = 0;
  double sheer = 0;
  for (const int corner : corners) {
    const RimPoint& rim = rims.rim(corner);
    const Beside& water = waters[corner];
    widths[water.candidate] = std::max(widths[water.candidate], water.width);
    edges += rim.cell;
    sheer += rim.at.z < water.level + kLowestDeck ? 0 : rim.cell;
  }
  return 2 * sheer > edges &&
         std::ranges::all_of(widths, [&](const auto& side) { return side.second > edges / 8; });
}

}  // namespace

void run_on_under_cover(const RimMesh& rims, bool is_ground_classed, std::vector<bool>& is_wet) {
  const std::vector<Beside> waters = water_beside(rims, is_wet);
  std::vector<bool> is_between(is_wet.size());
  for (int i = 0; i < rims.triangle_count(); ++i) {
    if (is_wet[i] || !has_water_all_round(rims, waters, i)) continue;
    is_wet[i] = rims.is_hidden(i);
    const auto [a, b, c] = rims.triangle(i).corners;
    is_between[i] =
        !is_ground_classed && !rims.is_frame(std::max({a, b, c})) &&
        rims.longest_side(i) < kWidestBridge / 2 &&
        (waters[a].candidate != waters[b].candidate || waters[a].candidate != waters[c].candidate);
  }
  for (const std::vector<int>& strip : connected_groups(rims.mesh(), std::move(is_between))) {
    if (!is_deck(rims, waters, strip)) continue;
    for (const int i : strip) is_wet[i] = true;
  }
}

}  // namespace nlpum::water
