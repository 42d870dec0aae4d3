// SPDX-License-Identifier: MIT
// Hands the surface over from the patches to the gap fill. Each point supports the places round it,
// and the gap fill's share is one smooth function of a place's support.
#pragma once

#include <functional>
#include <span>

#include "adaptive/gap/hull.hpp"
#include "adaptive/input/indexed_input.hpp"
#include "adaptive/patch/patch.hpp"

namespace nlpum::adaptive {

/// How far a point supports the patches, in x and y units.
double point_reach(const RegionModel& region);

/// Whether the gap fill has all of the disc, so that it needs no patch.
bool lies_in_gap(const IndexedInput& input, const Disc& disc, const RegionModel& region);

/// The gap fill's largest share in the patch's disc, as far as its stencil can tell.
double gap_fraction(const Patch& patch);

/// How much of its weight a patch gives to the gap fill where the support is poor. The gap fill
/// knows nothing of faults, so a patch beside one keeps its weight.
double given_to_gaps(const IndexedInput& input, const Patch& patch);

/// A place near a gap.
struct Handover {
  Vector place;
  double reach = 0;  ///< Above 0.
  double noise = 0;
  double linearity = 0;
  double share = 0;  ///< Of the gap fill.
  double tie = 0;    ///< What the gap fill must rise by there, to pass through the points.
};

// These take a few places that lie close together. No result depends on the other places.

void set_gap_shares(const PointTree& tree, const Hull& hull, std::span<Handover> places);

/// The plate's nodes are too far apart to meet every point. This spreads what it misses each point
/// by over the places close to that point, unless it is only noise.
void set_ties(const PointTree& tree, const std::function<double(const Point&)>& miss_at,
              std::span<Handover> places);

/// The most places that those two take.
constexpr std::size_t kMostHandovers = 32;

}  // namespace nlpum::adaptive
