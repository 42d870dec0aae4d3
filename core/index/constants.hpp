// SPDX-License-Identifier: MIT
// The tuned constants of sorting and merging the points. Values that are not round keep gridded or
// rounded input from tying with a threshold.
#pragma once

#include <cstddef>

namespace nlpum::adaptive {

/// The smallest side of a bin, as a fraction of the longer side of the points' box. Smaller bins
/// would be lost to rounding.
constexpr double kFinestBin = 0x1p-44;
/// The largest side of a bin, in the same unit. Larger bins would save little time, and would blur
/// a surface that is sampled at only a few cells.
constexpr double kCoarsestBin = 1 / 511.3;
/// A bin with this many distinct positions is merged into one point. Two points share a bin by
/// chance in sparse data and may lie on both sides of a cliff, so a pair is kept.
constexpr std::size_t kFewestToMerge = 3;
/// A pair is merged all the same if |dx| + |dy| is less than this fraction of a bin's side.
constexpr double kCoincidentDistance = 1.37e-4;
/// A merged point leaves out heights that are more than this many median absolute deviations from
/// the bin's median. They are outliers, or lie beyond a cliff. Where points have their own noise, a
/// height is kept within as many standard deviations, or if it is as many times more precise than
/// is usual in the bin.
constexpr double kOutlierDeviations = 5.0371;

}  // namespace nlpum::adaptive
