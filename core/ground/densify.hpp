// SPDX-License-Identifier: MIT
#pragma once

#include "ground/labels.hpp"

namespace nlpum::ground {

/// Takes from the ground the shrubs and cars that were joined to it, and clusters of low outliers.
void remove_bumps(Labels& labels);

/// Progressive densification: admits each sample that continues the ground around it. That brings
/// back the crests and cliff edges that the steps before took for objects.
void densify(Labels& labels);

}  // namespace nlpum::ground
