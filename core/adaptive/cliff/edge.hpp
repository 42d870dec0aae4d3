// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "adaptive/patch/step.hpp"

namespace nlpum::adaptive {

/// The edge that parts the sides by the widest margin and bends least, as a support vector machine
/// does. The cliff is a ramp across that margin, so it is as sharp as the points pin it down.
///
/// Gives nothing for sides that no cliff would make: too tangled, round a stray point or two, or
/// across a gap between lines of points. Stray points may be allowed where they are known to be all
/// that the stencil holds of the next bench.
std::optional<Edge> trace_edge(const Stencil& stencil, const Column& sides, bool allows_strays);

}  // namespace nlpum::adaptive
