// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "adaptive/patch/step.hpp"

namespace nlpum::adaptive {

/// Traces the edge that separates the two sides by the widest margin and bends least, as a support
/// vector machine does. The cliff is a ramp across that margin, so it is as sharp as the points
/// allow.
///
/// Returns nothing if the sides are too tangled for an edge of `most_pins`, or enclose only a stray
/// point or two. Set `allows_strays` where a few points are known to be all that the stencil holds
/// of the next bench.
std::optional<Edge> trace_edge(const Stencil& stencil, const Column& sides, int most_pins,
                               bool allows_strays);

}  // namespace nlpum::adaptive
