// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/common/stencil.hpp"

namespace nlpum::adaptive {

/// The most noise that the stencil's points can have, as a standard deviation. Each point and its
/// three nearest neighbours depart from a plane by their noise and by the ground's roughness. The
/// median group is not misled by a few crests, toes or summits.
double noise_ceiling(const Stencil& stencil);

}  // namespace nlpum::adaptive
