// SPDX-License-Identifier: MIT
// The tuned constants of finding cliffs. Lengths are in disc radii. Costs and gains are in units of
// log-likelihood, and Q is the fit's Precision. tests/core/adaptive/accuracy/cliffs_test.cpp
// measures their combined effect.
#pragma once

#include <cstddef>

namespace nlpum::adaptive {

// Which patches are searched.

/// Only a patch with this many times its region's usual variance is searched.
constexpr double kSuspectVariance = 4;
/// Where there is about a point to a cell, a low step is smeared over no more than a cell, and
/// finding it changes little. In a large survey, the screen rises to this as the usual radius
/// narrows from so many cells to one. Three times this would smear half as many cells again.
constexpr double kCoarseSuspectVariance = 8;
constexpr double kFineDiscCells = 8;
/// The search stops at this many times the usual misfit. A second or third step is sought only
/// above that, or on coarse cells above the second value.
constexpr double kEnoughMisfit = 2;
constexpr double kCoarseFurtherMisfit = 48;
/// The search limits Model::core to this. With a wider core, the ringing from one cliff would hide
/// a second.
constexpr double kWidestCore = 0.1;
/// This nugget is added during the search. It bounds Q, whose rounding errors would otherwise
/// choose between splits.
constexpr double kSearchNugget = 1e-6;

// Splitting the points into a high and a low side.

/// The number of directions in which a straight split is tried.
constexpr int kSplitDirections = 8;
/// Single points then change sides, each at this cost. So does each pin of an edge, beyond the
/// three that a straight one needs.
constexpr double kMoveCost = 2.5;
/// The further cost of placing a point part of the way up the cliff's face.
constexpr double kFaceCost = 3;
/// The cost of splitting by height and not by a line. Such a split can take any shape, so it
/// explains more by chance.
constexpr double kByHeightCost = 3;
/// Before a split by height, the slope is removed by a robust fit. Its residuals count as at least
/// this fraction of the stencil's range of heights.
constexpr double kLeastSlopeResidual = 0.02;
/// A step s is ignored if s'Qs is below this, because the trend or other steps explain it already.
constexpr double kLeastStepNorm = 1e-3;
/// A later split must be better by this factor. Two splits can be exactly as good, and rounding
/// must not choose between them.
constexpr double kClearlyMore = 1 + 1e-5;
constexpr float kClearlyMoreInFloats = 1.00137F;
/// This fraction of the first misfit is treated as unexplainable, which keeps the search from
/// fitting steps to the ripples beside a cliff.
constexpr double kMisfitFloor = 1e-4;
/// A graben is sought in this many directions. Its strip may hold at most kMostIntruders points of
/// the other side.
constexpr int kStripDirections = 24;
constexpr int kMostIntruders = 1;

// Scoring a hypothesis.

/// The cost of each step. One whose jump changes freely costs as much again, and so does a pair
/// that cancels.
constexpr double kStepCost = 12;
/// Levels that differ by less than this fraction of the highest jump count as one bench, and
/// so low a step is not reported.
constexpr double kAlikeJumps = 0.15;
/// An edge with more pins than this is also tried as two straight walls.
constexpr int kBentPins = 9;
/// Steps with a smaller net gain are scaled down in proportion, so that a doubtful cliff fades in
/// and does not switch on and off between patches.
constexpr double kConfidentGain = 25;
/// The prior on how much a jump changes over one radius, as a fraction of the jump.
constexpr double kJumpChange = 0.15;

// Tracing the edge. The shape of its kernel is Edge::kBumps.

/// Points outside the disc constrain it less: their slack is this times (r^2 - 1)^2.
constexpr double kOuterSlack = 0.003;
/// The kernel's constant term. It is large so that the edge may lie anywhere.
constexpr double kOffsetFreedom = 30;
/// A point may violate the margin by this fraction of its half-width.
constexpr double kEdgeTolerance = 0.02;
/// The solver gives up after this many rounds.
constexpr int kMostEdgeRounds = 48;
/// A point that has been released this often stays pinned, or the solver could cycle.
constexpr int kMostReleases = 3;
/// The ramp is this many times as steep as one across the whole margin. The whole margin would
/// minimise the squared error, but a narrower ramp looks less smeared.
constexpr double kSteepening = 1.3;
/// A side with fewer points than this near the centre is taken for stray points.
constexpr int kFewestOnASide = 3;

// Sampling a patch's cliffs, for the cliff lines.

/// The number of starting places from which Newton's method moves to the edge.
constexpr int kCliffSeeds = 40;
/// In the cliff band, a cliff reaches at least this many cells to each side of its edge.
constexpr double kCliffBandHalfWidth = 0.7;

// Joining the samples into lines.

/// The distance between a line's vertices, and the least between a patch's samples.
constexpr double kLineStep = 0.25;
/// A vertex is the mean of at most this many samples, under a Gaussian with this standard
/// deviation.
constexpr std::size_t kNearbyCliffSamples = 48;
constexpr double kLineBlur = 0.32;
/// A sample belongs to a line if it lies within kLineWidth across it and a radius along it, and
/// the cosine between their uphill directions exceeds kFacingAlike.
constexpr double kLineWidth = 0.7;
constexpr double kFacingAlike = 0.2;
/// A line ends where no more than this fraction of the samples' weight ahead is unclaimed.
constexpr double kLeastUnclaimedFraction = 0.3;
/// Lines that are shorter or less certain than this are dropped.
constexpr double kShortestLine = 2;
constexpr double kLeastConfidence = 0.5;

}  // namespace nlpum::adaptive
