// SPDX-License-Identifier: MIT
#include "ground/densify.hpp"

#include <algorithm>

#include "ground/constants.hpp"
#include "ground/local_plane.hpp"

namespace nlpum::ground {
namespace {

/// A quick test that spares most samples their plane: whether it is less than `most` above the mean
/// of the ground on its four sides.
bool lies_low(const LowestPoints& lowest, const Voronoi& nearest, int cell, int radius,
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
  return lowest.samples[cell].z - sum / 4 < most;
}

}  // namespace

void remove_bumps(const LowestPoints& lowest, Mask& ground) {
  for (int radius = kWidestBump; radius >= 1; radius /= 2) {
    const Voronoi nearest(lowest, ground);
    const double most = kBumpHeight + kBumpSlope * radius * lowest.cell;
    for (int i = 0; i < lowest.size(); ++i) {
      if (ground[i] == 0 || lies_low(lowest, nearest, i, radius, most / 2)) continue;
      const float height =
          Surroundings(lowest, nearest, lowest.samples[i], radius, i).residual().height;
      if (height > most && std::isfinite(height)) ground[i] = 0;
    }
  }
}

void densify(const LowestPoints& lowest, const Mask& candidates, const std::vector<float>& leniency,
             int rounds, Mask& ground) {
  const Tolerance tolerance{kGrowStep, kGrowSlope, kGrowRoughness, kGrowSteepness};
  Voronoi nearest(lowest, ground);
  std::vector<int> waiting;
  Mask is_waiting(ground.size());
  const auto call_up = [&](int cell) {
    if (candidates[cell] == 0 || ground[cell] != 0 || is_waiting[cell] != 0) return;
    is_waiting[cell] = 1;
    waiting.push_back(cell);
  };
  for (int i = 0; i < lowest.size(); ++i) call_up(i);

  std::vector<int> admitted;
  std::vector<int> taken;
  for (int round = 0; round < rounds && !waiting.empty(); ++round) {
    admitted.clear();
    for (const int cell : waiting) {
      is_waiting[cell] = 0;
      if (Surroundings(lowest, nearest, lowest.samples[cell], 1, cell)
              .admit(tolerance, leniency[cell]))
        admitted.push_back(cell);
    }
    waiting.clear();
    for (const int cell : admitted) ground[cell] = 1;
    for (const int sample : admitted) {
      nearest.add(lowest, sample, taken);
      for (const int cell : taken) call_up(cell);
      const int column = sample % lowest.columns;
      const int row = sample / lowest.columns;
      for (int up = -2; up <= 2; ++up) {
        for (int across = -2; across <= 2; ++across) {
          if (lowest.holds(column + across, row + up))
            call_up(lowest.index(column + across, row + up));
        }
      }
    }
  }
}

std::vector<float> leniency_of(const LowestPoints& lowest, const Mask& ground) {
  constexpr int kBlock = 8;  // In cells.
  constexpr int kReach = 2;  // In blocks.
  const int columns = lowest.columns / kBlock + 1 + 2 * kReach;
  const auto block_of = [&](int cell) {
    return (cell / lowest.columns / kBlock + kReach) * columns + cell % lowest.columns / kBlock +
           kReach;
  };
  std::vector<int> samples(static_cast<std::size_t>(columns) *
                           (lowest.rows / kBlock + 1 + 2 * kReach));
  std::vector<int> objects(samples.size());
  const Voronoi nearest(lowest, ground);
  for (int i = 0; i < lowest.size(); ++i) {
    if (!lowest.samples[i].exists()) continue;
    ++samples[block_of(i)];
    if (ground[i] != 0) continue;
    const Residual residual = Surroundings(lowest, nearest, lowest.samples[i], 1, i).residual();
    objects[block_of(i)] += residual.height > kTallObject + 2 * residual.roughness ? 1 : 0;
  }
  // Far apart, points differ by more than any object is tall.
  const auto sparseness = static_cast<float>(std::max(1.0, std::pow(lowest.cell / kSparseCell, 2)));
  std::vector<float> of_block(samples.size());
  std::vector<float> leniency(ground.size());
  for (int i = 0; i < lowest.size(); ++i) {
    const int block = block_of(i);
    if (of_block[block] == 0) {
      double all = 1;
      double raised = 0;
      for (int up = -kReach; up <= kReach; ++up) {
        for (int across = -kReach; across <= kReach; ++across) {
          all += samples[block + up * columns + across];
          raised += objects[block + up * columns + across];
        }
      }
      of_block[block] = static_cast<float>(
          std::lerp(kBareLeniency, 1.0, std::min(raised / all / kBareObjectShare, 1.0)));
    }
    leniency[i] = of_block[block] * sparseness;
  }
  return leniency;
}

}  // namespace nlpum::ground
