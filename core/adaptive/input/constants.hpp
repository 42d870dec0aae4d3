// SPDX-License-Identifier: MIT
// The tuned constants of known faults and breaklines.
#pragma once

namespace nlpum::adaptive {

/// Faults are moved by this many usual radii, so that a point or a cell that lies exactly on one
/// falls on the same side for every patch in spite of rounding.
constexpr double kFaultShift = 1e-6;
/// Places within this many usual radii of a breakline are visible from both sides.
constexpr double kBreaklineThickness = 1e-5;
/// The spacing of the points that are added along a breakline, in usual radii.
constexpr double kBreaklineStep = 0.15;
/// One segment of a breakline gets at most this many points.
constexpr double kMostStepsInASegment = 1e5;

}  // namespace nlpum::adaptive
