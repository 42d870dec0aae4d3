// SPDX-License-Identifier: MIT
#pragma once

#include <span>

#include "filter/surface/sorted_clouds.hpp"
#include "footprint/footprint.hpp"

namespace nlpum::plugin {

using Clouds = std::span<const Cloud* const>;

/// The length of a unit of x in those of y, in the middle of the box.
double aspect_of(const adaptive::Box& box, bool geographic);

/// The outline of all the clouds together, which must have a point. It reads them three times, and
/// depends on their positions only.
footprint::Footprint footprint_of(Clouds clouds, bool geographic);

/// A coarse outline, from one reading.
footprint::Footprint rough_footprint_of(Clouds clouds, bool geographic);

enum class FootprintUse { kNone, kTiles, kMask };

/// The outline of the pulses, which is the same whichever surface is asked for. That for tiles
/// holds every point of the top as well.
footprint::Footprint survey_footprint(SortedClouds& sorted, FootprintUse use, bool is_in_degrees);

}  // namespace nlpum::plugin
