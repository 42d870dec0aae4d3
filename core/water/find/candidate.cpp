// SPDX-License-Identifier: MIT
#include "water/find/candidate.hpp"

#include <algorithm>
#include <cmath>

#include "water/find/constants.hpp"

namespace nlpum::water {
namespace {

std::vector<VertexHeight> shore_of(const RimMesh& rims, std::span<const int> triangles) {
  std::vector<VertexHeight> heights;
  for (const int vertex : corners_of(rims.mesh(), triangles)) {
    const double z = rims.rim(vertex).at.z;
    if (!std::isnan(z)) heights.push_back({vertex, z});
  }
  return heights;
}

/// Those that are classed as water, or else those that have no class.
std::vector<VertexHeight> returns_of(const RimMesh& rims, std::span<const int> triangles,
                                     Return kind) {
  std::vector<VertexHeight> heights;
  for (const int triangle : triangles) {
    for (const WetReturn& one : rims.returns_in({&triangle, 1})) {
      if (one.kind == kind)
        heights.push_back({rims.triangle(triangle).corners[0], one.at.z, Evidence::kReturn});
    }
  }
  return heights;
}

Candidate candidate_of(const RimMesh& rims, std::vector<int> triangles) {
  // A rim that faces no other may be the survey's edge, so it cannot show that water falls.
  std::vector<int> across;
  std::ranges::copy_if(triangles, std::back_inserter(across),
                       [&](int i) { return rims.joins_banks(i); });
  std::vector<VertexHeight> heights = shore_of(rims, across);
  const bool has_banks = std::ssize(heights) >= kShortestShore;
  if (!has_banks) heights = shore_of(rims, triangles);
  Levels levels = has_banks ? fit_levels(rims.mesh(), triangles, heights) : one_level(heights);

  std::vector<VertexHeight> returns = returns_of(rims, triangles, Return::kWater);
  if (returns.empty()) {
    returns = returns_of(rims, triangles, Return::kSample);
    std::erase_if(returns, [&](const VertexHeight& one) {
      return one.z > levels.at(one.vertex) + kBridgeFall;
    });
  }
  if (returns.empty()) return {std::move(triangles), std::move(heights), std::move(levels)};
  const bool may_fall = has_banks || std::ssize(returns) >= kShortestShore;
  heights.insert(heights.end(), returns.begin(), returns.end());
  levels = may_fall ? fit_levels(rims.mesh(), triangles, heights) : one_level(heights);
  return {std::move(triangles), std::move(heights), std::move(levels)};
}

}  // namespace

std::vector<Candidate> candidates_of(const RimMesh& rims, const std::vector<bool>& is_wet) {
  std::vector<Candidate> candidates;
  for (std::vector<int>& group : connected_groups(rims.mesh(), is_wet))
    candidates.push_back(candidate_of(rims, std::move(group)));
  return candidates;
}

}  // namespace nlpum::water
