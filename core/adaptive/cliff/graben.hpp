// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "adaptive/patch/step.hpp"

namespace nlpum::adaptive {

/// A graben or a dyke first shows as one split, with a strip of points against those on both sides
/// of it. No one edge can trace that, so this gives each of the two walls its own split. It is
/// empty if neither side is such a strip.
std::optional<Sides> as_two_walls(const Stencil& stencil, const Column& sides);

}  // namespace nlpum::adaptive
