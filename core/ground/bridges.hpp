// SPDX-License-Identifier: MIT
#pragma once

#include "ground/trend.hpp"

namespace nlpum::ground {

/// The cells of decks that join the ground smoothly at their ends. Profiles through such a cell
/// drop by a wall on both sides in most directions, which those over an embankment or along a cliff
/// do not.
Mask find_bridges(const LowestPoints& lowest, const Trend& trend, const Mask& coverage,
                  const Mask& seeds);

}  // namespace nlpum::ground
