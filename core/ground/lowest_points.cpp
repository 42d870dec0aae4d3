// SPDX-License-Identifier: MIT
#include "ground/lowest_points.hpp"

#include <algorithm>
#include <span>

#include "ground/constants.hpp"

namespace nlpum::ground {

float LowestPoints::dense_factor() const { return std::min(cell / kDenseCell, 1.0F); }

float LowestPoints::sparse_factor() const {
  const float sparseness = cell / kSparseCell;
  return std::max(1.0F, sparseness * sparseness);
}

Voronoi::Voronoi(const LowestPoints& lowest, const Mask& chosen)
    : owners_(chosen.size()), distances_(chosen.size()) {
  Mask is_open(chosen.size());
  for (int i = 0; i < lowest.size(); ++i) {
    owners_[i] = chosen[i] != 0 ? i : kNone;
    distances_[i] = chosen[i] != 0 ? 0 : HUGE_VALF;
    is_open[i] = chosen[i] != 0 ? 0 : 1;
  }
  fill(lowest, is_open);
}

Mask Voronoi::keep(const LowestPoints& lowest, const Mask& chosen) {
  Mask is_open(chosen.size());
  for (int i = 0; i < lowest.size(); ++i) {
    if (owners_[i] == kNone || chosen[owners_[i]] != 0) continue;
    owners_[i] = kNone;
    distances_[i] = HUGE_VALF;
    is_open[i] = 1;
  }
  fill(lowest, is_open);
  return is_open;
}

// Danielsson's distance transform: two sweeps hand each cell's nearest sample on to its neighbours.
void Voronoi::fill(const LowestPoints& lowest, const Mask& is_open) {
  const auto offer = [&](int cell, int from, float x, float y) {
    const int owner = owners_[from];
    if (owner == kNone || owner == owners_[cell]) return;
    const float distance = lowest.samples[owner].distance_squared(x, y);
    owners_[cell] = distance < distances_[cell] ? owner : owners_[cell];
    distances_[cell] = std::min(distance, distances_[cell]);
  };
  std::vector<int> empty(lowest.columns);
  for (const int step : {1, -1}) {
    const int first = step > 0 ? 0 : lowest.rows - 1;
    for (int row = first; row >= 0 && row < lowest.rows; row += step) {
      const int start = lowest.index(0, row);
      const float y = lowest.centre(row);
      std::size_t count = 0;
      for (int column = 0; column < lowest.columns; ++column) {
        empty[count] = column;
        count += is_open[start + column];
      }
      for (const int column : std::span(empty).first(count)) {
        const int cell = start + column;
        if (row != first) offer(cell, cell - step * lowest.columns, lowest.centre(column), y);
        if (column > 0) offer(cell, cell - 1, lowest.centre(column), y);
      }
      while (count > 0) {
        const int column = empty[--count];
        if (column + 1 < lowest.columns)
          offer(start + column, start + column + 1, lowest.centre(column), y);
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
