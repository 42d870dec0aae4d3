// SPDX-License-Identifier: MIT
// A disc that a fault cuts gets a patch for each part of it, as seen from an eye in that part.
#pragma once

#include "adaptive/common/site.hpp"
#include "adaptive/patch/evaluation.hpp"
#include "adaptive/survey/barriers.hpp"

namespace nlpum::adaptive {

/// Appends sites whose eyes between them see all but slivers of the disc.
void add_views(const Barriers& barriers, const Site& central, std::vector<Site>& sites);

/// Takes away the weight of hidden places, and fades it towards the shadows that faults' tips cast.
void shade(const Barriers& barriers, const Site& site, Queries& queries);

}  // namespace nlpum::adaptive
