// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/fit/solver.hpp"

namespace nlpum::adaptive {

/// A local surface over one disc. Heights are above the stencil's base.
struct Patch {
  Disc disc;
  Stencil stencil;
  Fit fit;
  /// Values are left alone within `free`, and bend to stay within `margin` of it.
  Range free;
  double margin = 0;
  /// Multiplies the disc's weight in the blend.
  double trust = 1;
};

}  // namespace nlpum::adaptive
