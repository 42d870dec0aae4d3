// SPDX-License-Identifier: MIT
// An object is a set of samples whose outline mostly drops. Each stretch of an outline gains by how
// far it drops, loses as much if it rises, and is charged if it joins the ground smoothly. The set
// that gains most is a minimum cut, so no single link decides whether a roof belongs to the ground.
#include "ground/objects.hpp"

#include <algorithm>
#include <utility>

#include "ground/constants.hpp"
#include "ground/land_cover.hpp"
#include "ground/min_cut.hpp"
#include "ground/outlines.hpp"

namespace nlpum::ground {
namespace {

/// See constants.hpp. The unit is what a high wall gains along the side of a cell.
struct Charges {
  float smooth;
  float edge;
  float cell;
  float least_gain;
};

/// The length of outline that a link to a side or to a corner stands for, in 32nds of a cell. By
/// Crofton's formula, a straight outline then has its true length within 8% at any heading.
constexpr int length_of(int way) { return way < 4 ? 13 : 9; }
/// Costs are such lengths times a measure of up to kFull, over this, so that they fit their type.
constexpr int kDivisor = 16;
constexpr float kWallAlongCell = 32.0F * kFull / kDivisor;

CutCosts outline_costs(const Outlines& outlines, const Charges& charges) {
  constexpr std::int16_t kUnbreakable = 16000;
  const LowestPoints& lowest = outlines.lowest();
  std::array<int, 2 * kFull + 1> gain_of{};                      // By kFull + drop.
  std::array<std::array<std::int16_t, kFull + 2>, 2> link_of{};  // By corner, and 1 + smoothness.
  link_of[0][0] = link_of[1][0] = kUnbreakable;
  for (int measure = 0; measure <= kFull; ++measure) {
    const float share = static_cast<float>(measure) / kFull;
    gain_of[kFull + measure] = static_cast<int>(kFull * std::max(share - charges.least_gain, 0.0F) /
                                                (1 - charges.least_gain));
    gain_of[kFull - measure] = -gain_of[kFull + measure];
    for (const int way : {0, 4}) {
      link_of[way / 4][1 + measure] =
          static_cast<std::int16_t>((kOutlineCharge + charges.smooth * share) * kFull *
                                    static_cast<float>(length_of(way)) / kDivisor);
    }
  }
  const float reach = kEdgeReach * lowest.cell;
  CutCosts costs{std::vector<std::array<std::int16_t, 8>>(lowest.samples.size()),
                 std::vector<std::int32_t>(lowest.samples.size())};
  lowest.for_each_cell([&](int cell, int /*column*/, int /*row*/) {
    if (!outlines.is_surveyed(cell)) return;
    int gain = 0;
    int edge = 0;
#pragma GCC unroll 8
    for (int way = 0; way < 8; ++way) {
      const int next = cell + lowest.index(kNeighbours[way].across, kNeighbours[way].up);
      if (!outlines.is_surveyed(next)) {
        edge += length_of(way);
        continue;
      }
      const Border border = outlines.borders(way % 2 == 0 ? cell : next)[way / 2];
      gain += length_of(way) * gain_of[kFull + (way % 2 == 0 ? border.drop : -border.drop)];
      costs.links[cell][way] = link_of[way / 4][1 + border.smoothness];
    }
    if (edge > 0) {
      // A sample that inherits the edge from a removed roof is not on it.
      const float nearness =
          reach * reach / std::max(outlines.nearest().distance_squared(cell), reach * reach);
      gain -= static_cast<int>(static_cast<float>(edge * kFull) * charges.edge * nearness);
    }
    costs.gains[cell] = gain / kDivisor;
  });
  return costs;
}

void add_area_costs(const Outlines& outlines, const Mask& rock, const Charges& charges,
                    CutCosts& costs) {
  // The flow is far quicker with a few large sinks than with a tiny one in every cell.
  constexpr float kLeastSink = kWallAlongCell / 4;
  const LowestPoints& lowest = outlines.lowest();
  const Voronoi& nearest = outlines.nearest();
  float owed = 0;
  for (int cell = 0; cell < lowest.size(); ++cell) {
    if (nearest[cell] == cell) {
      owed += kWallAlongCell * (charges.cell + kRockCharge / 255 * static_cast<float>(rock[cell]));
    } else {
      // The cells of one sample go together, so their gains need not flow to it.
      costs.gains[nearest[cell]] += std::exchange(costs.gains[cell], 0);
    }
    if (owed >= kLeastSink) costs.gains[nearest[cell]] -= static_cast<int>(std::exchange(owed, 0));
  }
}

}  // namespace

void remove_objects(Labels& labels) {
  const LowestPoints& lowest = labels.lowest;
  const auto gain_of = [](float wall) { return wall / (kHalfWall + wall); };
  const float dense = lowest.dense_factor();
  const float cell_charge = kSmallCellCharge * dense * dense * lowest.sparse_factor();
  const Charges small{kSmallSmoothCharge, 0, cell_charge, 0};
  const Charges middling{kSmallSmoothCharge, 0, kMiddlingAreaCharge * lowest.cell,
                         gain_of(kLowestDeck)};
  const Charges large{kLargeSmoothCharge, kLargeEdgeCharge, kLargeAreaCharge * lowest.cell,
                      gain_of(kLowestHall)};
  Outlines outlines(lowest, labels.ground);
  labels.bareness = bareness_of(outlines);
  labels.roofs.resize(labels.ground.size());
  const Mask rock = rockiness_of(outlines);
  std::ranges::transform(
      labels.bareness, rock, labels.bareness.begin(),
      [](std::uint8_t bare, std::uint8_t rocky) { return std::max(bare, rocky); });
  // Houses go first, or they would take the terrace between them along. The last round takes what
  // the others lay bare: low roofs among high ones, and the hollows of a canopy.
  const std::array rounds{small, middling, large, small};
  for (const Charges& charges : rounds) {
    CutCosts costs = outline_costs(outlines, charges);
    add_area_costs(outlines, rock, charges, costs);
    const Mask objects = min_cut(std::move(costs), lowest.columns);
    if (std::ranges::equal(labels.ground, objects, std::less_equal())) return;
    for (int i = 0; i < lowest.size(); ++i) {
      if ((labels.ground[i] & objects[i]) == 0) continue;
      labels.ground[i] = 0;
      labels.roofs[i] = outlines.facet(i).roughness < kSteepSlope ? 1 : 0;
    }
    if (&charges != &rounds.back()) outlines.keep(labels.ground);
  }
}

}  // namespace nlpum::ground
