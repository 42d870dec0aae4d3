// SPDX-License-Identifier: MIT
// The tuned constants of channels. A hop is the way from one point of a section to the next.
#pragma once

#include <array>

namespace nlpum::channel {

/// A hop leads away from the centre line by at least this part of its length, so a section may be
/// up to 60 degrees from square.
constexpr double kLeastOutward = 0.5;
/// A hop is clear if a place so many hops upstream or downstream of it has no point nearer than
/// kClearShare of that. Scattered points seldom pass, and sections over 3.4 hops apart do.
constexpr std::array<double, 3> kClearReaches{2, 4, 8};
constexpr double kClearShare = 0.7;
/// Three points with a gap on both sides make a section, and so do five with a gap on one.
constexpr int kFewestClearSides = 4;
/// A section ends at more hops than this in a row that are not clear. Fewer are a crossing track.
constexpr int kMostUnclearHops = 3;
/// A hop that is this many times as long as the others is suspect.
constexpr double kLeap = 2;

/// The bed runs on where points are a quarter of the reach's length away, within these numbers of
/// hops. Where they are half as far, the ordinary surface has enough to go by.
constexpr double kLeastOpenHops = 2;
constexpr double kMostOpenHops = 4;
/// In widths of the sections: how far beyond their ends the bed gives way to the ordinary surface.
constexpr double kJoinWidth = 0.5;
/// The same, round a point or a line between the sections, and the most hops that it may be.
constexpr double kRoomWidth = 0.125;
constexpr double kRoomHops = 4;

}  // namespace nlpum::channel
