// SPDX-License-Identifier: MIT
// What the texture of the samples says about the land. Each result has a value from 0 to 255 for
// each cell.
#pragma once

#include "ground/outlines.hpp"

namespace nlpum::ground {

/// How free the surroundings are of the spikes that vegetation makes. Where nothing grows, what
/// stands out a little is more likely earth than a shrub.
Mask bareness_of(const Outlines& outlines);

/// How much the surroundings are like rock. A roof is made of planes, and a crown has steps in it,
/// but rock has neither.
Mask rockiness_of(const Outlines& outlines);

}  // namespace nlpum::ground
