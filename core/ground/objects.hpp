// SPDX-License-Identifier: MIT
#pragma once

#include "ground/labels.hpp"

namespace nlpum::ground {

/// Takes buildings, bridges and trees out of the ground, and finds the roofs and the
/// bareness.
void remove_objects(Labels& labels);

}  // namespace nlpum::ground
