// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/common/stencil.hpp"
#include "nlpum/geometry.hpp"

namespace nlpum::adaptive {

/// Where a patch is wanted. It uses the points, and serves the places, that no fault hides from
/// its eye.
struct Site {
  Disc disc;
  Vector eye{disc.x, disc.y};
  const Point* left_out = nullptr;  ///< A point of the tree to do without.
  bool is_empty = false;            ///< Whether the disc is known to hold no point.
};

}  // namespace nlpum::adaptive
