// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/common/stencil.hpp"

namespace nlpum::adaptive {

/// Moves three well-spread points near the centre to the front, and sets the duals. Far anchors
/// would drown the near points' differences in rounding.
void choose_anchors(Stencil& stencil);

}  // namespace nlpum::adaptive
