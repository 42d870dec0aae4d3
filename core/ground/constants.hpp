// SPDX-License-Identifier: MIT
// The ground filter's constants. Lengths are in metres unless they are said to be in cells, and
// slopes are rise over run.
//
// They were tuned together, by searches from several starts, on thirteen labelled clouds at random
// headings, on their bare ground, and on the scenes of the tests. Six more clouds served only as a
// check.
#pragma once

namespace nlpum::ground {

// The raster of lowest points.

/// Cells are made larger until this share of them holds a point, where there are points at all.
constexpr float kLeastOccupancy = 0.85F;
/// They are not made larger once the raster has no more than this many along a side.
constexpr int kFewestCells = 6;
/// The survey ends this many cells from its outermost points.
constexpr int kEdgeReach = 3;

// What ground is like. Several steps share these.

/// Neighbours on smooth ground differ by less than this step and slope.
constexpr float kSmoothStep = 0.19F;
constexpr float kSmoothSlope = 0.16F;
/// Ground may stray from its plane by this slope.
constexpr float kGentleSlope = 0.036F;
/// No kerb or furrow is higher.
constexpr float kLowWall = 0.71F;
/// Bare earth is seldom steeper.
constexpr float kSteepSlope = 1.1F;
/// A sample's neighbourhood, in cells.
constexpr float kNearRadius = 7.0F;
/// A low outlier has fewer others in its neighbourhood that are about as low.
constexpr int kLeastSupport = 3;

// Facets and outlines.

/// The neighbours of a sample on a plane, such as a roof, scatter about it by less than this slope.
constexpr float kPlaneScatter = 0.15F;
/// Facets explain the rise over at most this length, so that no scrap of a roof joins the
/// ground across the gap around it.
constexpr float kFacetReach = 7.5F;
/// A step that the facets do not explain is a wall from this height on. The height is the same at
/// any spacing, or houses would join the ground where points are sparse.
constexpr float kLowestWall = 0.43F;
/// A wall that is higher than that by this much gains half of what the highest does.
constexpr float kHalfWall = 0.35F;

// Objects. A metre of outline that drops by a high wall gains 1, and these are the charges.

/// For any metre of outline, and for a cell of rock.
constexpr float kOutlineCharge = 0.11F;
constexpr float kRockCharge = 1.0F;
/// For a metre that joins the ground smoothly, and for a cell, so that a house may be as many cells
/// wide in a thin survey. These find trees, cars and houses.
constexpr float kSmallSmoothCharge = 3.5F;
constexpr float kSmallCellCharge = 0.245F;
/// For a square metre. This finds bridges, and roofs that the edge of the survey cuts.
constexpr float kMiddlingAreaCharge = 0.058F;
/// These find halls, which must be walled nearly all round to be told from a plateau. Only they are
/// charged for a metre on the edge of the survey.
constexpr float kLargeSmoothCharge = 12.0F;
constexpr float kLargeEdgeCharge = 0.46F;
constexpr float kLargeAreaCharge = 0.002F;
/// Only the part of a wall above this counts for bridges and for halls, so that terraces stay.
constexpr float kLowestDeck = 1.0F;
constexpr float kLowestHall = 1.8F;

// Land cover.

/// Spikes are counted within about this many cells, and rock within half as many.
constexpr int kCoverReach = 48;
/// The neighbours of a sample on rock scatter by more than this slope, and so much of a craggy
/// place is like that.
constexpr float kRockScatter = 0.057F;
constexpr float kRockShare = 0.25F;
/// Rock that is lower than this above the land around is more likely a roof or a bush.
constexpr float kCliffHeight = 16.0F;
/// Ground counts as half bare where this share of the samples are spikes.
constexpr float kBareSpikeShare = 0.00068F;
/// The factor on the tolerances of bare ground.
constexpr float kBareLeniency = 2.9F;
/// In smaller cells than the first, other ground's tolerances and the lowest wall shrink. In larger
/// ones than the second, all tolerances grow with their area.
constexpr float kDenseCell = 1.3F;
constexpr float kSparseCell = 5.0F;

// Local planes.

/// A plane rises above its highest sample by at most its rise over this many cells.
constexpr float kExtrapolation = 0.42F;
/// No point is ground that is this many cells above all the ground near it.
constexpr float kClearance = 3.6F;
/// A sample is a bump if it is this height and kGentleSlope above the plane through the ground
/// around it, at any radius up to this many cells.
constexpr float kBumpHeight = 0.12F;
constexpr int kWidestBump = 12;
/// With kSmoothStep, the Tolerance for a cell's lowest point. Larger values let the ground climb
/// into shrubs and onto roofs, and smaller ones shave crests.
constexpr float kGrowSlope = 0.11F;
constexpr float kGrowSteepness = 0.82F;
constexpr int kGrowRounds = 16;
/// With kSmoothStep, kGentleSlope and kGrowSteepness, the Tolerance for any other point.
constexpr float kPointRoughness = 1.3F;

// Underpasses.

/// The deck is at least this high above the road.
constexpr float kHeadroom = 3.2F;
/// The walls at the two ends are back to back to this cosine.
constexpr float kLeastFacing = 0.67F;
/// Neither is longer than this, nor are they farther apart.
constexpr float kLongestUnderpass = 80.0F;
/// Nor is the underpass more than this many times as long as the shorter wall.
constexpr float kSlenderest = 3.5F;
/// So much of what lies between them is at one level.
constexpr float kLevelShare = 0.7F;

}  // namespace nlpum::ground
