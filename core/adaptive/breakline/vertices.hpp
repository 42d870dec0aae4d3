// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "adaptive/input/indexed_input.hpp"

namespace nlpum::adaptive {

struct LineVertices {
  std::vector<Point> on_breaklines;
  std::vector<Point> on_faults;
};

/// The lines' own vertices, those where lines meet, and enough between them to make well-shaped
/// triangles with the points. A position may be listed more than once.
LineVertices line_vertices(const IndexedInput& input, const AdaptiveOptions& options, int threads);

}  // namespace nlpum::adaptive
