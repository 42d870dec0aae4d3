// SPDX-License-Identifier: MIT
#pragma once

#include <memory>

#include "base/interpolator.hpp"
#include "surface/projection.hpp"

namespace nlpum {

/// Takes longitudes and latitudes to an interpolator of projected points. Its values are lengths
/// in degrees if `length_power` is 1, and are turned from per degree into per metre if it is -1 or
/// -2.
std::shared_ptr<const Interpolator> on_the_globe(std::shared_ptr<const Interpolator> projected,
                                                 Projection projection, int length_power = 0);

}  // namespace nlpum
