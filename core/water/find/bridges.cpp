// SPDX-License-Identifier: MIT
#include "water/find/bridges.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "water/find/candidate.hpp"
#include "water/find/constants.hpp"

namespace nlpum::water {
namespace {

/// The water beside a vertex.
struct Beside {
  int candidate = kNone;
  double level = NAN;
  double width = 0;  ///< The longest chord across it.
};

std::vector<Beside> water_beside(const RimMesh& rims, const std::vector<bool>& is_wet) {
  std::vector<Beside> waters(rims.mesh().vertices.size());
  for (int id = 0; const Candidate& candidate : candidates_of(rims, is_wet)) {
    double width = 0;
    for (const int i : candidate.triangles) width = std::max(width, rims.longest_side(i));
    for (const int corner : corners_of(rims.mesh(), candidate.triangles))
      waters[corner] = {id, candidate.levels.at(corner), width};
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

/// Whether the rim at a vertex rises from the water to its full height at once. A dam slopes.
bool is_sheer(const RimPoint& rim, const Beside& water) {
  const double height = rim.brink - water.level;
  return std::isinf(height) ||
         (height > kLowestDeck && height > rim.highest - water.level - kBankHeight);
}

/// A street between two canals is longer than they are wide.
bool spans_water(std::span<const Beside> waters, std::span<const int> corners, double length) {
  std::set<int> sides;
  for (const int corner : corners) {
    if (2 * waters[corner].width > length) sides.insert(waters[corner].candidate);
  }
  return sides.size() > 1;
}

/// Floods a deck, with the dents in its ragged sides.
void flood_deck(const RimMesh& rims, std::vector<int> open, const adaptive::Box& box,
                std::vector<bool>& is_wet) {
  for (const int i : open) is_wet[i] = true;
  const auto is_within = [&](int corner) {
    return !rims.is_frame(corner) && box.holds(rims.rim(corner).at.x, rims.rim(corner).at.y);
  };
  while (!open.empty()) {
    const Triangle& last = rims.triangle(open.back());
    open.pop_back();
    for (const int next : last.neighbours) {
      if (is_wet[next] || !std::ranges::all_of(rims.triangle(next).corners, is_within)) continue;
      is_wet[next] = true;
      open.push_back(next);
    }
  }
}

}  // namespace

void run_on_under_cover(const RimMesh& rims, bool is_ground_classed, std::vector<bool>& is_wet) {
  const std::vector<Beside> waters = water_beside(rims, is_wet);
  std::vector<bool> is_between(is_wet.size());
  for (int i = 0; i < rims.triangle_count(); ++i) {
    if (is_wet[i] || !has_water_all_round(rims, waters, i)) continue;
    is_wet[i] = rims.is_hidden(i);
    const auto [a, b, c] = rims.triangle(i).corners;
    const auto sheer = std::ranges::count_if(rims.triangle(i).corners, [&](int corner) {
      return is_sheer(rims.rim(corner), waters[corner]);
    });
    is_between[i] =
        !is_ground_classed && sheer > 1 && !rims.is_frame(std::max({a, b, c})) &&
        rims.longest_side(i) < kWidestBridge / 2 &&
        (waters[a].candidate != waters[b].candidate || waters[a].candidate != waters[c].candidate);
  }
  for (const std::vector<int>& strip : connected_groups(rims.mesh(), std::move(is_between))) {
    const std::vector<int> corners = corners_of(rims.mesh(), strip);
    const adaptive::Box box = adaptive::measure(rims.places_of(corners), 1).box;
    if (std::ssize(corners) >= kShortestShore && spans_water(waters, corners, box.side()))
      flood_deck(rims, strip, box, is_wet);
  }
}

}  // namespace nlpum::water
