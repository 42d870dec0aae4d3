// SPDX-License-Identifier: MIT
#include "ground/bridges.hpp"

#include <array>
#include <utility>

#include "ground/constants.hpp"

namespace nlpum::ground {

Mask find_bridges(const LowestPoints& lowest, const Trend& trend, const Mask& coverage,
                  const Mask& seeds) {
  constexpr std::array<std::array<int, 2>, 8> kDirections{
      {{1, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 1}, {-1, 2}, {-1, 1}, {-2, 1}}};
  const Voronoi nearest(lowest, seeds);
  if (nearest[0] == Voronoi::kNone) return seeds;
  // 1 for a wall up from one cell to the other, -1 for a wall down, and otherwise 0.
  const auto wall = [&](int from, int to) {
    if (nearest[from] == nearest[to]) return 0;
    const Sample& first = lowest.samples[nearest[from]];
    const Sample& second = lowest.samples[nearest[to]];
    if (std::abs(second.z - first.z) < kDeckHeight) return 0;
    // Water gives no points, so the far bank is all there is to go by.
    const bool is_over_water = coverage[from] != kSurveyed || coverage[to] != kSurveyed;
    const float step = trend.step(first, second);
    const double least =
        kDeckHeight + (is_over_water ? kDeckHeight : kDeckSlope * first.distance(second));
    return std::abs(step) < least ? 0 : step > 0 ? 1 : -1;
  };

  Mask votes(seeds.size());
  for (const std::array<int, 2>& direction : kDirections) {
    const int across = direction[0];
    const int up = direction[1];
    const int stride = lowest.index(across, up);
    const auto longest = static_cast<int>(kLongestSpan / (lowest.cell * std::hypot(across, up)));
    for (int row = up; row < lowest.rows; ++row) {
      for (int column = std::max(across, 0); column < lowest.columns + std::min(across, 0);
           ++column) {
        const int start = lowest.index(column, row);
        if (wall(start - stride, start) <= 0) continue;
        for (int length = 1;
             length <= longest && lowest.holds(column + length * across, row + length * up);
             ++length) {
          const int end = wall(start + (length - 1) * stride, start + length * stride);
          for (int i = 0; end < 0 && i < length; ++i) ++votes[start + i * stride];
          if (end != 0) break;
        }
      }
    }
  }
  // Towards its ends a deck meets the ground in ever more directions, so it is followed there.
  Mask decks(votes.size());
  Mask is_seen(votes.size());
  std::vector<int> reached;
  for (int start = 0; start < lowest.size(); ++start) {
    if (votes[start] < kLeastRaisedDirections || std::exchange(is_seen[start], 1) != 0) continue;
    reached.assign(1, start);
    double sure = 0;
    for (std::size_t i = 0; i < reached.size(); ++i) {
      const int cell = reached[i];
      sure += votes[cell] >= kLeastRaisedDirections ? 1 : 0;
      for (const int next : {cell - 1, cell + 1, cell - lowest.columns, cell + lowest.columns}) {
        if (next < 0 || next >= lowest.size() || votes[next] < kLeastEdgeDirections ||
            wall(cell, next) != 0)
          continue;
        if (std::exchange(is_seen[next], 1) == 0) reached.push_back(next);
      }
    }
    // A spur of a cliff has a few such cells at its tip, and many more behind.
    const bool is_deck =
        sure >= kDeckCells && sure >= kDeckShare * static_cast<double>(reached.size());
    for (const int cell : reached) decks[cell] = is_deck ? 1 : 0;
  }
  return decks;
}

}  // namespace nlpum::ground
