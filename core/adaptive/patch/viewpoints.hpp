// SPDX-License-Identifier: MIT
// A disc that a fault cuts gets one patch for each part, with a viewpoint in that part.
#pragma once

#include "adaptive/common/stencil.hpp"
#include "adaptive/input/barriers.hpp"
#include "adaptive/patch/evaluation.hpp"

namespace nlpum::adaptive {

/// Appends the central site, and further ones until their viewpoints together see all of the disc
/// but slivers.
void add_viewpoints(const Barriers& barriers, const Site& central, std::vector<Site>& sites);

/// Sets the weight to zero at places that a fault hides from the site's viewpoint, and fades it out
/// towards the hidden sector behind each fault's tip.
void apply_visibility(const Barriers& barriers, const Site& site, Queries& queries);

}  // namespace nlpum::adaptive
