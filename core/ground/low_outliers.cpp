// SPDX-License-Identifier: MIT
#include "ground/low_outliers.hpp"

#include "ground/constants.hpp"

namespace nlpum::ground {
namespace {

bool has_support(const LowestPoints& lowest, int column, int row) {
  const Sample& sample = lowest.samples[lowest.index(column, row)];
  const auto reach = kNearRadius * lowest.cell;
  int support = 0;
  int others = 0;
  for (int ring = 1; static_cast<float>(ring) < kNearRadius + 1; ++ring) {
    for (int up = -ring; up <= ring; ++up) {
      for (int across = -ring; across <= ring; across += std::abs(up) == ring ? 1 : 2 * ring) {
        if (!lowest.holds(column + across, row + up)) continue;
        const Sample& other = lowest.samples[lowest.index(column + across, row + up)];
        const float distance = sample.distance(other);
        if (!other.exists() || distance > reach) continue;
        ++others;
        // Outliers at other depths are no support.
        const float rise = other.z - sample.z;
        const bool is_low =
            rise < kLowWall + kSmoothSlope * distance && -rise < kLowWall + kSteepSlope * distance;
        if (is_low && ++support >= kLeastSupport) return true;
      }
    }
  }
  return others < 4 * kLeastSupport;
}

}  // namespace

Mask without_low_outliers(const LowestPoints& lowest) {
  Mask kept(lowest.samples.size());
  lowest.for_each_cell([&](int cell, int column, int row) {
    kept[cell] = lowest.samples[cell].exists() && has_support(lowest, column, row) ? 1 : 0;
  });
  return kept;
}

}  // namespace nlpum::ground
