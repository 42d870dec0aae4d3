// SPDX-License-Identifier: MIT
// The tuned constants of the triangles along breaklines.
#pragma once

namespace nlpum::adaptive {

/// A segment is halved while more points or vertices than this lie within its length of its middle.
/// Its pieces are then about as long as the points beside it are far apart.
constexpr int kMostBesideASegment = 7;
/// A triangle takes over from the smooth surface between its ordinary corners and this fraction of
/// the way to the breakline.
constexpr double kFaceOnset = 0.4;

}  // namespace nlpum::adaptive
