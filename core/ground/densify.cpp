// SPDX-License-Identifier: MIT
#include "ground/densify.hpp"

#include <algorithm>

#include <span>
#include <utility>

#include "ground/ceiling.hpp"
#include "ground/constants.hpp"
#include "ground/local_plane.hpp"

namespace nlpum::ground {
namespace {

/// A quick test that spares most samples their plane: whether it is within `most` of the mean
/// of the ground on its four sides.
bool lies_level(const LowestPoints& lowest, const Voronoi& nearest, int cell, int radius,
                double most) {
  const int column = cell % lowest.columns;
  const int row = cell / lowest.columns;
  if (!lowest.holds(column - radius, row - radius) || !lowest.holds(column + radius, row + radius))
    return false;
  float sum = 0;
  for (const int step : {-1, 1, -lowest.columns, lowest.columns}) {
    const int other = nearest[cell + radius * step];
    if (other == cell) return false;
    sum += lowest.samples[other].z;
  }
  return std::abs(lowest.samples[cell].z - sum / 4) < most;
}

}  // namespace

void remove_bumps(Labels& labels) {
  const LowestPoints& lowest = labels.lowest;
  Voronoi nearest(lowest, labels.ground);
  for (int radius = kWidestBump; radius >= 1; radius /= 2) {
    if (radius < kWidestBump) nearest.keep(lowest, labels.ground);
    const float reach = static_cast<float>(radius) * lowest.cell;
    lowest.for_each_cell([&](int cell, int /*column*/, int /*row*/) {
      if (labels.ground[cell] == 0) return;
      // Where nothing grows, a knoll or a stockpile may be as steep as it likes.
      const float bareness = static_cast<float>(labels.bareness[cell]) / 255;
      const float most = kBumpHeight * labels.leniency(cell) +
                         std::lerp(kGentleSlope, kSteepSlope, bareness * bareness) * reach;
      if (lies_level(lowest, nearest, cell, radius, most / 2)) return;
      const float height =
          Surroundings(lowest, nearest, lowest.samples[cell], radius, cell).residual().height;
      if (std::isfinite(height) && (height > most || -height > most + kSteepSlope * reach))
        labels.ground[cell] = 0;
    });
  }
}

void densify(Labels& labels) {
  const LowestPoints& lowest = labels.lowest;
  // Roughness earns nothing here, or each shrub that is admitted would let the next one in.
  const Tolerance tolerance{kSmoothStep, kGrowSlope, 0, kGrowSteepness};
  Voronoi nearest(lowest, labels.ground);
  Ceiling ceiling(lowest, nearest);
  std::vector<int> waiting;
  Mask is_idle(labels.ground.size());  // A sample that may yet be ground, and is not waiting.
  const auto call_up = [&](int column, int row) {
    const int cell = lowest.index(column, row);
    if (!lowest.holds(column, row) || is_idle[cell] == 0 ||
        ceiling.is_above(column, row, lowest.samples[cell].z))
      return;
    is_idle[cell] = 0;
    waiting.push_back(cell);
  };
  for (int row = 0; row < lowest.rows; ++row) {
    for (int column = 0; column < lowest.columns; ++column) {
      const int cell = lowest.index(column, row);
      is_idle[cell] =
          lowest.samples[cell].exists() && (labels.ground[cell] | labels.roofs[cell]) == 0 ? 1 : 0;
      call_up(column, row);
    }
  }
  std::vector<int> taken;
  for (int round = 0; round < kGrowRounds && !waiting.empty(); ++round) {
    const std::vector<int> tried = std::exchange(waiting, {});
    parallel_chunks(tried.size(), 512, lowest.threads, [&](std::size_t first, std::size_t count) {
      for (const int cell : std::span(tried).subspan(first, count)) {
        const bool is_admitted = Surroundings(lowest, nearest, lowest.samples[cell], 1, cell)
                                     .admit(tolerance, labels.leniency(cell));
        (is_admitted ? labels.ground : is_idle)[cell] = 1;
      }
    });
    for (const int sample : tried) {
      if (labels.ground[sample] == 0) continue;
      nearest.add(lowest, sample, taken);
      const int column = sample % lowest.columns;
      const int row = sample / lowest.columns;
      for (const int cell : taken) {
        ceiling.raise(cell % lowest.columns, cell / lowest.columns, lowest.samples[sample].z);
        call_up(cell % lowest.columns, cell / lowest.columns);
      }
      for (int up = -2; up <= 2; ++up) {
        for (int across = -2; across <= 2; ++across) call_up(column + across, row + up);
      }
    }
  }
}

}  // namespace nlpum::ground
