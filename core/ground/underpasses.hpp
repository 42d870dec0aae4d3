// SPDX-License-Identifier: MIT
#pragma once

#include "ground/labels.hpp"

namespace nlpum::ground {

/// Takes out of the ground the decks that join it smoothly along most of their outline, as where a
/// road passes under an embankment. Such a deck lies between two short walls that stand back to
/// back. Returns a point on the road for each cell under it, or the embankment would close the gap.
std::vector<Sample> open_underpasses(Labels& labels);

}  // namespace nlpum::ground
