// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "filter/surface/sites.hpp"
#include "water/find/find.hpp"

namespace nlpum::plugin {

/// The returns that show where the water is, beside the ground. See water::Return.
struct WaterClues {
  Cloud on_water;
  Cloud bed;
  Cloud sample;
  bool is_ground_classed = false;  ///< In every source.
};

/// The lakes, rivers and seas of a cloud, in its own coordinates. `box` holds all its points.
std::vector<water::Body> find_water(const Cloud& ground, const WaterClues& clues,
                                    const adaptive::Box& box, const CloudUnits& units, int threads);

}  // namespace nlpum::plugin
