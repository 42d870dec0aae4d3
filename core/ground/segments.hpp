// SPDX-License-Identifier: MIT
#pragma once

#include "ground/trend.hpp"

namespace nlpum::ground {

struct Seeds {
  Mask ground;  ///< The samples that are very likely ground.
  Mask roofs;   ///< Those that surely are not.
};

/// The samples are joined into smooth segments, and the segments
/// that stand above their surroundings, whatever their size, are peeled off in a few rounds.
Seeds find_seeds(const LowestPoints& lowest, const Trend& trend, const Mask& coverage);

}  // namespace nlpum::ground
