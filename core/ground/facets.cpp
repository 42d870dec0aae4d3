// SPDX-License-Identifier: MIT
#include "ground/facets.hpp"

#include "ground/constants.hpp"

namespace nlpum::ground {

Facet facet_at(const LowestPoints& lowest, const Voronoi& nearest, int column, int row) {
  const int own = lowest.index(column, row);
  const Sample& centre = lowest.samples[own];
  // Each neighbour is a direction and a slope, so that far ones count as much as near ones.
  std::array<float, 8> x{};
  std::array<float, 8> y{};
  std::array<float, 8> z{};
  std::array<float, 8> counts{};
  for (int way = 0; way < 8; ++way) {
    const int other = nearest.next_along(lowest, column, row, kNeighbours[way]);
    if (other == Voronoi::kNone) continue;
    const Sample& sample = lowest.samples[other];
    const float inverse = 1 / std::sqrt(sample.distance_squared(centre.x, centre.y) +
                                        0.25F * lowest.cell * lowest.cell);
    x[way] = (sample.x - centre.x) * inverse;
    y[way] = (sample.y - centre.y) * inverse;
    z[way] = (sample.z - centre.z) * inverse;
    counts[way] = 1;
  }
  // Iteratively reweighted least squares, starting from level.
  constexpr int kIterations = 2;
  constexpr float kRidge = 0.03F;
  Facet facet;
  for (int iteration = 0;; ++iteration) {
    float total = 1e-12F;
    float xx = 0;
    float xy = 0;
    float yy = 0;
    float xz = 0;
    float yz = 0;
    float misses = 0;
    float all_misses = 0;
    float count = 1e-12F;
#pragma omp simd reduction(+ : total, xx, xy, yy, xz, yz, misses, all_misses, count)
    for (int i = 0; i < 8; ++i) {
      const float miss = z[i] - facet.east * x[i] - facet.north * y[i];
      const float weight = counts[i] / (kPlaneScatter * kPlaneScatter + miss * miss);
      total += weight;
      xx += weight * x[i] * x[i];
      xy += weight * x[i] * y[i];
      yy += weight * y[i] * y[i];
      xz += weight * x[i] * z[i];
      yz += weight * y[i] * z[i];
      misses += weight * std::abs(miss);
      all_misses += std::abs(miss);
      count += counts[i];
    }
    if (iteration == kIterations)
      return {facet.east, facet.north, misses / total, all_misses / count};
    // The ridge keeps it level across neighbours that lie in a line.
    xx += kRidge * total;
    yy += kRidge * total;
    const float inverse = 1 / (xx * yy - xy * xy);
    facet.east = (xz * yy - yz * xy) * inverse;
    facet.north = (yz * xx - xz * xy) * inverse;
  }
}

float step_between(const Sample& from, const Facet& from_facet, const Sample& to,
                   const Facet& to_facet) {
  const float change = to.z - from.z;
  const float sign = change < 0 ? -1 : 1;
  const auto explained = [&](const Facet& facet) {
    return std::max(sign * facet.rise(from, to), 0.0F);
  };
  return sign *
         std::max(std::abs(change) - (explained(from_facet) + explained(to_facet)) / 2, 0.0F);
}

}  // namespace nlpum::ground
