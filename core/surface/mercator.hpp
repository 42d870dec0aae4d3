// SPDX-License-Identifier: MIT
// Longitude and latitude are gridded on Mercator's projection. It keeps angles, so a patch sees
// true distances at any latitude, and it keeps rows and columns straight.
#pragma once

#include <memory>
#include <span>

#include "surface/interpolator.hpp"

namespace nlpum {

/// Turns latitudes into Mercator's northings, in degrees. Throws if one is not a latitude.
void project(std::span<Point> points);

/// Takes longitudes and latitudes to an interpolator of projected points. Its values are lengths
/// in degrees if `length_power` is 1, and are turned from per degree into per metre if it is -1 or
/// -2.
std::shared_ptr<const Interpolator> on_the_globe(std::shared_ptr<const Interpolator> projected,
                                                 int length_power = 0);

}  // namespace nlpum
