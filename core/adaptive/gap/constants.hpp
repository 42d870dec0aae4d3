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

/// A point supports the patches up to this many usual radii away. Among even points the support is
/// then about 23, and at their edge it is half of that.
constexpr double kPointReach = 2.5;
/// The same for points on lines, where a patch cannot tell the slope across the line.
constexpr double kLinesPointReach = 0.25;
/// From this support on, the gap fill has no share.
constexpr double kFullSupport = 9;
/// A disc is tested for a gap at this many places. The test sees only the stencil's points, so
/// their support is multiplied by the factor.
constexpr int kTrialPlaces = 16;
constexpr double kUnseenSupport = 2;
/// A patch keeps all its weight in a gap if faults hide this many points from it.
constexpr double kHiddenToKeep = 3;
/// It also does if a fault runs through the gap, within this many of its radii.
constexpr double kFaultReach = 10;
/// What the plate misses a point by is spread over this fraction of the point's reach.
constexpr double kTieReach = 0.3;

// The lattices.

/// The finest node spacing, over the usual distance to the fourth nearest point. It is about 0.7 of
/// the spacing of scattered points.
constexpr double kSpacingInNearRadii = 0.6137;
/// A small survey can afford finer nodes, and gets at least this many across.
constexpr double kFewestNodes = 100;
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
/// The Jacobi sweeps of a pass. Among the points the springs settle the plate in a few, so only
/// the slow nodes, in and round gaps, get the rest.
struct Sweeps {
  int of_all = 0;
  int of_slow = 0;
};
/// The finest level gets fewer: it has three quarters of all nodes, and only corrects the rims of
/// gaps. In a large survey its first pass fades out, which adds 0.4% to the error in gaps.
constexpr Sweeps kFinestSweeps{7, 44};
constexpr Sweeps kCoarseSweeps{7, 80};
/// A node is slow within the second number of nodes from an empty square as wide as the first.
constexpr int kSlowGap = 4;
constexpr int kSlowRim = 3;
/// Squared misfits up to this many times the noise variance are taken for noise.
constexpr double kNoiseMargin = 1.5;
/// This many noise variances always count as signal, so that no spring weakens to zero.
constexpr double kLeastSignal = 0.03;
/// A squared curvature below this counts as zero, so that rounding does not choose a direction.
constexpr float kLeastBending = 1e-13F;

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
/// Levelling starts this many usual radii beyond the hull. A raster that fits closely round even
/// points then needs no rim surface.
constexpr double kHullMargin = 0.5;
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
  /// points. The finest level has none, so that slopes continue smoothly through the points.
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
                                        .slope_weight = -0.5,
                                        .spring = 50,
                                        .tension = 0.3,
                                        .damping = 0.3,
                                        .softening = 0.4,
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
