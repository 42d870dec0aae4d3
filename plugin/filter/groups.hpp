// SPDX-License-Identifier: MIT
#pragma once

#include "filter/cloud_loader.hpp"

namespace nlpum::plugin {

/// A date or a column with fewer points than span a plane is left blank.
constexpr std::size_t kLeastInGroup = 3;

/// Makes a layer of each group of the points. Dates come in the order of time, numbers in that of
/// their values, and other labels in that of the alphabet. The first layer gets the notes. Warns of
/// layers with too few points, and throws if all are such.
std::vector<LayerPoints> split_groups(LayerPoints all, int threads);

}  // namespace nlpum::plugin
