// SPDX-License-Identifier: MIT
#include "ground/land_cover.hpp"

#include <cmath>

#include "ground/constants.hpp"

namespace nlpum::ground {
namespace {

/// A box filter along one axis, on which `stride` is a step.
void blur(std::vector<float>& values, int stride, int reach) {
  const std::vector<float> given = values;
  const auto size = static_cast<int>(given.size());
  for (int shift = stride; shift <= reach * stride; shift += stride) {
    for (int i = 0; i + shift < size; ++i) values[i] += given[i + shift];
    for (int i = shift; i < size; ++i) values[i] += given[i - shift];
  }
}

/// Takes the mean of measure(column, row) over the samples within about `reach` cells, and gives
/// each cell finish(mean). Two passes of a box filter make the window nearly round.
template <class Measure, class Finish>
Mask local_mean(const Outlines& outlines, int reach, const Measure& measure, const Finish& finish) {
  const LowestPoints& lowest = outlines.lowest();
  const int block = std::max(reach / 6, 2);
  const int blocks = std::max(reach / block / 2, 1);
  const int columns = lowest.columns / block + 1 + 2 * blocks;
  std::vector<float> counts(static_cast<std::size_t>(columns) * (lowest.rows / block + 1));
  std::vector<float> sums = counts;
  std::vector<int> block_of(lowest.columns);
  for (int column = 0; column < lowest.columns; ++column) block_of[column] = column / block;
  parallel_for(lowest.rows / block + 1, lowest.threads, [&](std::size_t up) {
    const int first = static_cast<int>(up) * block;
    for (int row = first; row < std::min(first + block, lowest.rows); ++row) {
      for (int column = 0; column < lowest.columns; ++column) {
        if (outlines.nearest()[lowest.index(column, row)] != lowest.index(column, row)) continue;
        ++counts[up * columns + block_of[column]];
        sums[up * columns + block_of[column]] += measure(column, row);
      }
    }
  });
  for (const int stride : {1, columns, 1, columns}) {
    blur(counts, stride, blocks);
    blur(sums, stride, blocks);
  }
  Mask of_block(counts.size());
  for (std::size_t i = 0; i < counts.size(); ++i)
    of_block[i] = static_cast<std::uint8_t>(255 * finish(sums[i] / (counts[i] + 1)));
  Mask of_cell(lowest.samples.size());
  for (int row = 0; row < lowest.rows; ++row) {
    const int first = row / block * columns;
    for (int column = 0; column < lowest.columns; ++column)
      of_cell[lowest.index(column, row)] = of_block[first + block_of[column]];
  }
  return of_cell;
}

/// Rises smoothly from 0 to 1, and is a half at the limit.
float above(float value, float limit) {
  const float ratio = value * value / (limit * limit);
  return ratio * ratio / (1 + ratio * ratio);
}

/// Whether the sample stands steeply above all its neighbours but one.
bool is_spike(const Outlines& outlines, int column, int row) {
  const LowestPoints& lowest = outlines.lowest();
  const float level = lowest.samples[lowest.index(column, row)].z - kSteepSlope * lowest.cell;
  int higher = 0;
  for (const Offset way : kNeighbours) {
    const int other = outlines.nearest().next_along(lowest, column, row, way);
    if ((other == Voronoi::kNone || lowest.samples[other].z >= level) && ++higher > 1) return false;
  }
  return true;
}

constexpr int kFloorBlock = 16;  // In cells.

/// For each block, the height of the lowest sample in it and in those around it.
std::vector<float> floors_of(const Outlines& outlines, int columns) {
  const LowestPoints& lowest = outlines.lowest();
  std::vector<float> own(static_cast<std::size_t>(columns) * (lowest.rows / kFloorBlock + 3),
                         HUGE_VALF);
  for (int row = 0; row < lowest.rows; ++row) {
    for (int column = 0; column < lowest.columns; ++column) {
      float& floor = own[(row / kFloorBlock + 1) * columns + column / kFloorBlock + 1];
      floor = std::min(floor, lowest.samples[outlines.nearest()[lowest.index(column, row)]].z);
    }
  }
  std::vector<float> floors = own;
  for (int block = columns + 1; block + columns + 1 < std::ssize(own); ++block) {
    for (const auto [across, up] : kNeighbours)
      floors[block] = std::min(floors[block], own[block + up * columns + across]);
  }
  return floors;
}

}  // namespace

Mask bareness_of(const Outlines& outlines) {
  return local_mean(
      outlines, kCoverReach,
      [&](int column, int row) { return is_spike(outlines, column, row) ? 1.0F : 0.0F; },
      [](float share) { return 1 - above(share, kBareSpikeShare); });
}

Mask rockiness_of(const Outlines& outlines) {
  const LowestPoints& lowest = outlines.lowest();
  const int columns = lowest.columns / kFloorBlock + 3;
  const std::vector<float> floors = floors_of(outlines, columns);
  // In larger cells, the planes of a roof have too few samples to show.
  const float resolution = std::pow(lowest.cell, -8.0F);
  // The ridges and dormers of a roof look like rock too, but have planes between them, and seldom
  // stand as high as a cliff.
  const auto unevenness = [&](int cell) {
    return above(outlines.facet(cell).scatter, kRockScatter);
  };
  Mask rock = local_mean(
      outlines, kCoverReach / 2,
      [&](int column, int row) {
        const int cell = lowest.index(column, row);
        const float floor = floors[(row / kFloorBlock + 1) * columns + column / kFloorBlock + 1];
        return resolution * unevenness(cell) *
               (1 - above(outlines.facet(cell).roughness, kSteepSlope)) *
               above(lowest.samples[cell].z - floor, kCliffHeight);
      },
      [](float share) { return above(share, kRockShare); });
  for (int cell = 0; cell < lowest.size(); ++cell) {
    if (rock[cell] != 0)
      rock[cell] = static_cast<std::uint8_t>(static_cast<float>(rock[cell]) *
                                             unevenness(outlines.nearest()[cell]));
  }
  return rock;
}

}  // namespace nlpum::ground
