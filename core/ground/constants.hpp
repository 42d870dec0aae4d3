// SPDX-License-Identifier: MIT
// The ground filter's constants. Lengths are in metres unless they are said to be in cells, and
// slopes are rise over run.
//
// They were tuned together, by a search that changed one at a time, on six of the ISPRS filter
// test's samples, four classified airborne surveys, three elevation models and the scenes of the
// tests. A change of 40% in any one of most of them changed little.
#pragma once

namespace nlpum::ground {

// The raster of lowest points.

/// Cells are made larger until this share of them holds a point, where there are points at all.
constexpr double kLeastOccupancy = 0.7;
/// They are not made larger once the raster has no more than this many along a side.
constexpr int kFewestCells = 6;
/// A cell this many cells from every point is in a void, such as water. Beyond the second distance
/// it is outside the survey.
constexpr double kWaterDistance = 1.6;
constexpr double kVoidDistance = 7.6;
/// The side of the blocks whose lowest points give the trend.
constexpr double kTrendBlock = 6;

// Low outliers.

/// A sample needs so many others, within this many cells, that are less than a step and a slope
/// above it.
constexpr int kLeastSupport = 3;
constexpr int kSupportRadius = 4;
constexpr double kSupportStep = 0.59;
constexpr double kSupportSlope = 0.065;
/// A small segment is a pit if most of its outline is this far below a larger one.
constexpr double kPitDepth = 0.72;

// Segments.

/// Neighbours are in one segment if they differ by less than this step and slope. The slope counts
/// over at most this many cells, so that no segment leaks across a peeled roof.
constexpr double kSmoothStep = 0.12;
constexpr double kSmoothSlope = 0.17;
constexpr double kLongestLink = 0.93;
/// A segment with fewer samples is small.
constexpr int kSmallSegment = 14;
/// A small segment goes if it stands this far inside a cone of this slope on a lower sample.
constexpr double kConeStep = 0.34;
constexpr double kConeSlope = 0.28;
/// Two segments are level with each other within this step and slope.
constexpr double kLevelStep = 0.3;
constexpr double kLevelSlope = 0.05;
/// A drop is a wall if it exceeds this height and slope.
constexpr double kWallHeight = 2.2;
constexpr double kWallSlope = 0.031;
/// Across a void, this slope replaces those two, since the ground may fall unseen.
constexpr double kVoidSlope = 0.56;
/// A segment is raised if this share of its outline that is not level is a drop.
constexpr double kRaisedShare = 0.85;
/// Its drops must also make up a share of its whole outline, which grows with its area, up to
/// kLargeArea square metres. A straight cliff across the survey has 0.25, and a roof in its corner
/// 0.5.
constexpr double kDropShareOfSmall = 0.18;
constexpr double kDropShareOfLarge = 0.6;
constexpr double kLargeArea = 4000;
/// Each cell of peeled roof that a segment takes over counts this much against its area. It
/// matters: at 2, the low roofs of a railway station pass for a plateau.
constexpr double kRoofWeight = 2.6;
/// A higher drop from a large segment is taken for a natural cliff. Not tuned.
constexpr double kTallestHall = 50;
/// A raised segment of so many samples, with walls on this share of its outline, is surely a roof.
constexpr int kRoofSegment = 17;
constexpr double kRoofShare = 0.49;
/// The most rounds of peeling. Each takes one storey off a building.
constexpr int kPeelings = 10;
/// They end sooner when a round drops only small segments, and under this share of the cells.
constexpr double kFewDropped = 0.002;
/// The segments that are left give seeds if they have so many samples. Smaller ones give one in
/// each block of this side that has no other.
constexpr int kSeedSegment = 27;
constexpr double kSeedSpacing = 10;

// Bridges.

/// A profile over a deck drops at both ends by this height and slope, and is at most this long.
constexpr double kDeckHeight = 1.5;
constexpr double kDeckSlope = 0.33;
constexpr double kLongestSpan = 56;
/// Of eight profiles through a cell, so many drop in the middle of a deck, and so many at its end.
constexpr int kLeastRaisedDirections = 5;
constexpr int kLeastEdgeDirections = 1;
/// A deck has at least this number and share of the first kind of cell.
constexpr int kDeckCells = 10;
constexpr double kDeckShare = 0.3;

// Local planes.

/// A sample weighs 1 / (distance^2 + this)^2, in cells.
constexpr double kWeightSoftening = 1;
/// A plane rises above its highest sample by at most its rise over this many cells.
constexpr double kExtrapolation = 0.63;
/// The samples on a point's own side of a cliff are within this many cells, and this step and
/// slope.
constexpr double kSideReach = 3.2;
constexpr double kSideStep = 0.28;
constexpr double kSideSlope = 0.88;
/// A tolerance counts distance and roughness up to this many cells.
constexpr double kGrowReach = 9.3;
constexpr double kMostRoughness = 1.4;
/// Below the plane, the tolerance is multiplied by this and gains this slope.
constexpr double kBelowFactor = 0.93;
constexpr double kBelowSlope = 0.68;

// Densification.

/// A seed is a bump if it is this height and slope above the plane through the ground around it, at
/// any radius up to this many cells.
constexpr double kBumpHeight = 0.22;
constexpr double kBumpSlope = 0.053;
constexpr int kWidestBump = 8;
/// The Tolerance for a cell's lowest point. Larger values let the ground climb into shrubs and onto
/// roofs, and smaller ones shave crests.
constexpr double kGrowStep = 0.15;
constexpr double kGrowSlope = 0.1;
constexpr double kGrowRoughness = 0.5;
constexpr double kGrowSteepness = 0.41;
/// The most rounds without leniency, and then with it.
constexpr int kGrowRounds = 11;
constexpr int kLenientRounds = 8;
/// The Tolerance for the other points, and the share of the leniency that applies to them.
constexpr double kPointStep = 0.1;
constexpr double kPointSlope = 0.044;
constexpr double kPointRoughness = 1.3;
constexpr double kPointSteepness = 0.4;
constexpr double kPointLeniency = 0.76;
/// The leniency of bare ground. It is gone where this share of the samples is this tall.
constexpr double kBareLeniency = 2;
constexpr double kBareObjectShare = 0.02;
constexpr double kTallObject = 3;
/// In larger cells than this, the leniency grows with their area.
constexpr double kSparseCell = 5;

}  // namespace nlpum::ground
