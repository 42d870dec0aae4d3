// SPDX-License-Identifier: MIT
#pragma once

#include "ground/lowest_points.hpp"

namespace nlpum::ground {

/// Takes from the seeds the shrubs and cars that were joined to the ground.
void remove_bumps(const LowestPoints& lowest, Mask& ground);

/// Progressive densification: admits each candidate that continues the ground around it, in at most
/// so many rounds. That brings back the crests and cliff edges that the steps before took for
/// objects. `leniency` multiplies each cell's tolerance.
void densify(const LowestPoints& lowest, const Mask& candidates, const std::vector<float>& leniency,
             int rounds, Mask& ground);

/// A factor for each cell that is above 1 where nearly all samples around are ground. A point that
/// stands out a little is there more likely a rock than a shrub.
std::vector<float> leniency_of(const LowestPoints& lowest, const Mask& ground);

}  // namespace nlpum::ground
