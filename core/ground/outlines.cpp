// SPDX-License-Identifier: MIT
#include "ground/outlines.hpp"

#include "ground/constants.hpp"

namespace nlpum::ground {
namespace {

/// The cells near the samples, and the gaps that those enclose.
Mask footprint_of(const LowestPoints& lowest, const Voronoi& nearest) {
  const auto reach = kEdgeReach * lowest.cell;
  Mask footprint(lowest.samples.size(), 1);
  std::vector<int> reached{0};
  footprint[0] = 0;
  while (!reached.empty()) {
    const int cell = reached.back();
    reached.pop_back();
    for (const int next : {cell - 1, cell + 1, cell - lowest.columns, cell + lowest.columns}) {
      if (next < 0 || next >= lowest.size() || footprint[next] == 0 ||
          nearest.distance_squared(next) <= reach * reach)
        continue;
      footprint[next] = 0;
      reached.push_back(next);
    }
  }
  return footprint;
}

Border border_between(const Sample& from, const Facet& from_facet, const Sample& to,
                      const Facet& to_facet, float reach, float lowest_wall) {
  const float distance = from.distance(to);
  const float step = std::lerp(to.z - from.z, step_between(from, from_facet, to, to_facet),
                               std::min(reach / distance, 1.0F));
  const float ratio = step / lowest_wall;
  const float wall = std::max(std::abs(step) - lowest_wall - kGentleSlope * distance, 0.0F);
  return {static_cast<std::int8_t>(kFull / (1 + ratio * ratio)),
          static_cast<std::int8_t>(std::copysign(kFull * wall / (kHalfWall + wall), -step))};
}

}  // namespace

Outlines::Outlines(const LowestPoints& lowest, const Mask& ground)
    : lowest_(lowest),
      nearest_(lowest, ground),
      footprint_(footprint_of(lowest, nearest_)),
      facets_(ground.size()),
      borders_(ground.size()) {
  measure(footprint_);
}

void Outlines::keep(const Mask& ground) { measure(nearest_.keep(lowest_, ground)); }

void Outlines::measure(const Mask& has_changed) {
  const int columns = lowest_.columns;
  const float lowest_wall = kLowestWall * lowest_.dense_factor();
  const float reach = kFacetReach * lowest_.sparse_factor();
  Mask has_new_neighbour(footprint_.size());
  for (int cell = 0; cell < lowest_.size(); ++cell) {
    if (has_changed[cell] != 0 && is_surveyed(cell)) has_new_neighbour[nearest_[cell]] = 1;
  }
  lowest_.for_each_cell([&](int cell, int column, int row) {
    if (has_new_neighbour[cell] != 0) facets_[cell] = facet_at(lowest_, nearest_, column, row);
  });
  lowest_.for_each_cell([&](int cell, int /*column*/, int /*row*/) {
    if (!is_surveyed(cell)) return;
    const int own = nearest_[cell];
    for (int i = 0; i < 4; ++i) {
      const int next = cell + kNeighbours[2 * i].up * columns + kNeighbours[2 * i].across;
      const int other = nearest_[next];
      if ((has_new_neighbour[own] | has_new_neighbour[other]) == 0 || !is_surveyed(next)) continue;
      borders_[cell][i] =
          own == other ? Border{Border::kNone, 0}
                       : border_between(lowest_.samples[own], facets_[own], lowest_.samples[other],
                                        facets_[other], reach, lowest_wall);
    }
  });
}

}  // namespace nlpum::ground
