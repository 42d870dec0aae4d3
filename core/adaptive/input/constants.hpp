// SPDX-License-Identifier: MIT
// The tuned constants of known faults and breaklines, and of the size of a survey.
#pragma once

namespace nlpum::adaptive {

/// Places closer than this many usual radii count as one. Faults are moved by as much, so that a
/// point or a cell that lies exactly on one falls on the same side for every patch in spite of
/// rounding.
constexpr double kLineTolerance = 1e-6;
/// A point lies on a breakline if it is nearer than this fraction of the usual radius, and of the
/// segment's length. That allows for rounded coordinates, and for chords that cut a bend.
constexpr double kBreaklineThickness = 1e-2;

/// Between these numbers of points a survey comes to count as large, and takes the shortcuts that
/// cost a little accuracy. A smaller one is gridded in well under a second anyway.
constexpr double kSmallSurvey = 1e5;
constexpr double kLargeSurvey = 5e5;

}  // namespace nlpum::adaptive
