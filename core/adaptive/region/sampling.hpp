// SPDX-License-Identifier: MIT
// Signs of how the points were taken.
#pragma once

#include "adaptive/common/stencil.hpp"
#include "index/point_tree.hpp"

namespace nlpum::adaptive {

/// The share of the central points whose neighbours of equal height lie along a line.
double contour_share(const Stencil& stencil);

/// The step from the first point's height to the next one above or below, whichever is larger: a
/// map may have lines at half its interval. It is infinite if all heights are equal.
double contour_step(const Stencil& stencil);

/// The unit that the heights are rounded to, or 0 if they take few levels or uneven ones.
double height_quantum(const PointTree& tree);

}  // namespace nlpum::adaptive
