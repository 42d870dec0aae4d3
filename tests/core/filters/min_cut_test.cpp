// SPDX-License-Identifier: MIT
#include "ground/min_cut.hpp"

#include <boost/test/unit_test.hpp>
#include <random>

namespace nlpum::ground {
namespace {

constexpr int kCutColumns = 4;
constexpr int kCutRows = 3;
constexpr int kCutCells = kCutColumns * kCutRows;

/// -1 outside the raster.
int neighbour_of(int cell, int way) {
  const int column = cell % kCutColumns + kNeighbours[way].across;
  const int row = cell / kCutColumns + kNeighbours[way].up;
  const bool is_inside = column >= 0 && column < kCutColumns && row >= 0 && row < kCutRows;
  return is_inside ? row * kCutColumns + column : -1;
}

int worth_of(unsigned set, const CutCosts& costs) {
  const auto holds = [&](int cell) { return (set >> cell & 1) != 0; };
  int worth = 0;
  for (int cell = 0; cell < kCutCells; ++cell) {
    if (!holds(cell)) continue;
    worth += costs.gains[cell];
    for (int way = 0; way < 8; ++way) {
      const int other = neighbour_of(cell, way);
      if (other >= 0 && !holds(other)) worth -= costs.links[cell][way];
    }
  }
  return worth;
}

}  // namespace

BOOST_AUTO_TEST_CASE(the_cut_is_the_smallest_of_the_best_sets) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 200; ++trial) {
    CutCosts costs{std::vector<std::array<std::int16_t, 8>>(kCutCells), {}};
    for (int cell = 0; cell < kCutCells; ++cell) {
      costs.gains.push_back(static_cast<int>(random() % 41) - 20);
      for (int way = 0; way < 8; ++way) {
        if (neighbour_of(cell, way) >= 0)
          costs.links[cell][way] = static_cast<std::int16_t>(random() % (2 + trial % 9));
      }
    }
    // A subset comes before the sets that hold it.
    unsigned best = 0;
    for (unsigned set = 1; set < 1U << kCutCells; ++set) {
      if (worth_of(set, costs) > worth_of(best, costs)) best = set;
    }
    const Mask cut = min_cut(costs, kCutColumns);
    unsigned found = 0;
    for (int cell = 0; cell < kCutCells; ++cell) found |= unsigned{cut[cell]} << cell;
    BOOST_TEST_REQUIRE(found == best);
  }
}

}  // namespace nlpum::ground
