// SPDX-License-Identifier: MIT
#include "ground/lowest_points.hpp"

#include "ground/constants.hpp"

namespace nlpum::ground {

Mask coverage_of(const LowestPoints& lowest) {
  const Voronoi nearest(lowest, lowest.filled());
  Mask coverage(lowest.samples.size());
  for (int i = 0; i < lowest.size(); ++i) {
    const double cells = std::sqrt(nearest.distance_squared(i)) / lowest.cell;
    coverage[i] = cells <= kWaterDistance ? kSurveyed : cells <= kVoidDistance ? kInVoid : kOutside;
  }
  return coverage;
}

// Danielsson's distance transform: two sweeps hand each cell's nearest sample on to its neighbours.
Voronoi::Voronoi(const LowestPoints& lowest, const Mask& chosen)
    : owners_(chosen.size(), kNone), distances_(chosen.size(), HUGE_VALF) {
  for (int i = 0; i < lowest.size(); ++i) {
    if (chosen[i] == 0) continue;
    owners_[i] = i;
    distances_[i] = 0;
  }
  const auto offer = [&](int column, int row, int from) {
    const int cell = lowest.index(column, row);
    const int owner = owners_[from];
    if (owner == kNone || owner == owners_[cell] || distances_[cell] == 0) return;
    const float distance =
        lowest.samples[owner].distance_squared(lowest.centre(column), lowest.centre(row));
    if (distance >= distances_[cell]) return;
    owners_[cell] = owner;
    distances_[cell] = distance;
  };
  for (const int step : {1, -1}) {
    const int first = step > 0 ? 0 : lowest.rows - 1;
    for (int row = first; row >= 0 && row < lowest.rows; row += step) {
      for (int column = 0; column < lowest.columns; ++column) {
        if (row != first) offer(column, row, lowest.index(column, row - step));
        if (column > 0) offer(column, row, lowest.index(column - 1, row));
      }
      for (int column = lowest.columns - 2; column >= 0; --column) {
        offer(column, row, lowest.index(column + 1, row));
      }
    }
  }
}

void Voronoi::add(const LowestPoints& lowest, int sample, std::vector<int>& taken) {
  owners_[sample] = sample;
  distances_[sample] = 0;
  taken.assign(1, sample);
  for (std::size_t next = 0; next < taken.size(); ++next) {
    const int from_row = taken[next] / lowest.columns;
    const int from_column = taken[next] % lowest.columns;
    for (int row = from_row - 1; row <= from_row + 1; ++row) {
      for (int column = from_column - 1; column <= from_column + 1; ++column) {
        if (!lowest.holds(column, row)) continue;
        const int cell = lowest.index(column, row);
        const float distance =
            lowest.samples[sample].distance_squared(lowest.centre(column), lowest.centre(row));
        if (distance >= distances_[cell]) continue;
        owners_[cell] = sample;
        distances_[cell] = distance;
        taken.push_back(cell);
      }
    }
  }
}

}  // namespace nlpum::ground
