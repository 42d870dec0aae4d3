// SPDX-License-Identifier: MIT
// The tuned constants of the gap fill. The plate's parameters at the end were tuned on lidar with
// holes cut in it, on tracks and on contours of real terrain.
// tests/core/adaptive/accuracy/gaps_test.cpp measures the combined effect. The sizes of the blocks
// are in lattice.hpp.
#pragma once

#include <cstddef>

#include "base/extent.hpp"

namespace nlpum::adaptive {

// Where the patches give way to the gap fill. A usual radius is 2.2 point spacings among scattered
// points, and 7.5 spacings along a line.

/// The largest empty circle in a disc is sought at this many places.
constexpr int kTrialPlaces = 16;
/// Among scattered points, an empty circle starts to count as a gap at this many usual radii.
constexpr double kGapOnset = 1.25;
/// It counts fully from this many.
constexpr double kFullGap = 1.65;
/// The same two radii for points on lines.
constexpr double kLinesGapOnset = 0.4;
constexpr double kLinesFullGap = 0.6;
/// Within this many usual radii of a scattered point, patches keep some weight even in a gap.
constexpr double kPointReach = 0.55;
/// The same for noise-free points on lines. A patch on one line cannot tell the slope across it, so
/// it only ties the surface to the points.
constexpr double kLinesPointReach = 0.11;
/// That reach shrinks for discs wider than this many usual radii.
constexpr double kWideDiscRadii = 1.3;
/// A patch with a cliff bridges gaps this many times as wide, because its step is sharper than the
/// plate can be.
constexpr double kCliffBridge = 1.7;

// The lattices.

/// The finest node spacing, in usual radii. It is about 0.7 of the spacing of scattered points.
constexpr double kSpacingInRadii = 0.3137;
/// The finest spacing is at least this many cells, since closer nodes would only cost time.
constexpr double kSpacingInCells = 0.7071;
/// It is also at least this fraction of the points' box, or it would be lost to rounding.
constexpr double kLeastSpacing = 0x1p-36;
/// A quadtree node narrower than this many lattice spacings is represented by this many of its
/// points.
constexpr double kNarrowNode = 0.5;
constexpr std::size_t kNarrowNodeSamples = 8;

// Solving the plate.

/// Each block is solved this often. A pass takes its stiffness from the result of the one before.
constexpr int kPlatePasses = 2;
/// The number of Jacobi sweeps in a pass. The finest level gets fewer: it has three quarters of all
/// nodes, and only corrects the rims of gaps.
constexpr int kFinestSweeps = 44;
constexpr int kCoarseSweeps = 80;
/// The fraction of the tension that applies on the finest level. It grows as the square of the node
/// spacing.
constexpr double kFinestTension = 0.05;
/// Squared misfits up to this many times the noise variance are taken for noise.
constexpr double kNoiseMargin = 1.5;
/// This many noise variances always count as signal, so that no spring weakens to zero.
constexpr double kLeastSignal = 0.03;
/// A misfit of this fraction of the local range of heights means a step, beside which the plate may
/// not overshoot.
constexpr float kStepMisfit = 0.2F;
/// A squared curvature below this counts as zero, so that rounding does not choose a direction.
constexpr float kLeastBending = 1e-13F;
/// Nodes that a fault hides are replaced by a plane through the visible nodes within this many
/// spacings.
constexpr int kPlaneReach = 3;
/// The ridge penalty on that plane's slope. It makes the plane level across nodes that lie in one
/// row.
constexpr double kPlaneRidge = 1e-4;
/// The plane that the coarsest level starts from is fitted to this many points.
constexpr std::size_t kTrendSamples = 512;
/// Points in a strip narrower than this fraction of its length do not determine the slope across
/// it.
constexpr double kThinnestStrip = 1e-3;

// Between contours and beyond the hull.

/// Between contours, the plate may differ freely from the nearest heights by the first number of
/// intervals, and is bent to stay within the second number more.
constexpr double kFreeRise = 0.3;
constexpr double kRiseMargin = 0.5;
/// The convex hull is approximated by its extreme points in this many directions.
constexpr int kHullDirections = 24;
/// Beyond the hull, slopes die out over this many usual radii. Where the points recede from the
/// hull, as at a bay, that distance is added, or the plate would end in a scarp.
constexpr double kLevellingRadii = 2;
/// A level of the rim surface gives way to the next coarser one over this range of distances from
/// the points, in node spacings. There its blur no longer reaches across a line of points.
constexpr Range kRimReach{3, 7};
/// In that blur, a node's weight is the first value plus its squared distance from the points,
/// which is capped at the second.
constexpr float kLeastRimWeight = 0.2F;
constexpr float kFullRimWeight = 4;

// The plate's parameters.

/// How the plate bends. Lengths are in node spacings, so each level bends alike.
struct PlateParameters {
  /// The greatest anisotropy along a bank or a ridge, as a ratio of lengths.
  double anisotropy = 0;
  /// What the slope counts for, beside the curvature, in choosing the axis of anisotropy. A
  /// positive weight favours level lines, and a negative one lines of steepest descent.
  double slope_weight = 0;
  /// How hard the points pull on their nodes.
  double spring = 0;
  /// The tension of the whole surface. It flattens what the coarser levels have put between the
  /// points. The finest levels get only part of it, so that slopes continue smoothly through the
  /// points.
  double tension = 0;
  /// The tension of one level's correction alone. It keeps fine detail from reaching far into a
  /// gap.
  double damping = 0;
  /// How much the plate softens where it is bent more than its surroundings, as at the foot of a
  /// cliff. It must be below 1.
  double softening = 0;
  /// With noisy points, a spring's stiffness is limited to this times the signal-to-noise ratio of
  /// the misfits.
  double spring_for_signal = 0;

  void add(double fraction, const PlateParameters& other) {
    anisotropy += fraction * other.anisotropy;
    slope_weight += fraction * other.slope_weight;
    spring += fraction * other.spring;
    tension += fraction * other.tension;
    damping += fraction * other.damping;
    softening += fraction * other.softening;
    spring_for_signal += fraction * other.spring_for_signal;
  }
};

/// Between contours the terrain falls evenly, and a plate with no tension would swell on plateaus.
constexpr PlateParameters kContourPlate{.anisotropy = 2.5,
                                        .slope_weight = -0.3,
                                        .spring = 50,
                                        .tension = 0.3,
                                        .damping = 0.3,
                                        .softening = 0.7,
                                        .spring_for_signal = 1};
/// Tracks show the curvature along themselves only, which says little about a bank's direction.
constexpr PlateParameters kTrackPlate{.anisotropy = 1.3,
                                      .slope_weight = 0.3,
                                      .spring = 50,
                                      .tension = 0,
                                      .damping = 0.3,
                                      .softening = 0,
                                      .spring_for_signal = 0.1};
constexpr PlateParameters kScatteredPlate{.anisotropy = 3.3,
                                          .slope_weight = 0.06,
                                          .spring = 40,
                                          .tension = 0,
                                          .damping = 0.02,
                                          .softening = 0.85,
                                          .spring_for_signal = 2};

}  // namespace nlpum::adaptive
