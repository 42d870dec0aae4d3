// SPDX-License-Identifier: MIT
// The constants of the search for water. Lengths are in metres, or in cells.
#pragma once

namespace nlpum::water {

/// A cell is so many point spacings wide, within these bounds.
constexpr double kCellSpacings = 1.5;
constexpr double kSmallestCell = 1;
constexpr double kLargestCell = 8;
/// A window reaches so many cells to each side. On land it holds some fifty points.
constexpr int kWindowReach = 2;

/// Water returns fewer pulses than this share, unless it is seen from straight above.
constexpr float kThinShare = 0.33F;
/// The returns of calm water in a window lie within this height. Fewer may scatter more.
constexpr float kCalmRange = 0.16F;
/// Water is no steeper.
constexpr float kCalmSlope = 0.008F;
/// A bank or an island is at least this high.
constexpr float kBankHeight = 0.25F;
/// A return that is farther below the ground beside it is not from the foot of a quay.
constexpr double kHighestQuay = 3;
/// A bank is judged by the ground within so many cells.
constexpr int kBankReach = 5;
/// Ground that is less steep shows no direction.
constexpr double kLevelGround = 0.01;

/// In cells. Smaller gaps come by chance, and smaller islands are stray returns.
constexpr int kSmallestBody = 40;
constexpr int kSmallestIsland = 6;
constexpr int kShortestShore = 12;

/// Water runs on under a bridge or under trees for at most this far.
constexpr double kWidestBridge = 60;
/// The levels on its two sides differ by no more.
constexpr double kBridgeFall = 0.6;
constexpr double kLowestDeck = 0.8;

/// What a length of outline costs, where a metre of true shore gains 1: a rim that looks out of the
/// survey, and a line across open water. The first is less, so that no cliff's foot is cut away.
constexpr double kOutwardCost = 0.3;
constexpr double kCutCost = 0.33;
/// Each such line counts as this much longer, since the outside of a survey is never small.
constexpr double kShortestCut = 20;

/// Without returns to prove it, at least this share of a rim must be shore, and it must enclose
/// this share of the water. The edge of a survey may follow a contour, but not round a bay.
constexpr double kShoreShare = 0.5;
constexpr double kEnclosedShare = 0.25;
/// The standard deviation of returns from a rough sea.
constexpr double kRoughest = 0.25;
/// So many may scatter by half of that.
constexpr double kManyReturns = 10;
/// No more of a rim may lie below the water, as at an outlet or through noise.
constexpr double kSpillShare = 0.1;
/// A length of rim below the water undoes so many that would hold it.
constexpr int kSpillWeight = 3;

}  // namespace nlpum::water
