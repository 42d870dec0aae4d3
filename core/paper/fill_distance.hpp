// SPDX-License-Identifier: MIT
#pragma once

#include "paper/bins.hpp"

namespace nlpum::paper {

/// The radius of the widest gap between the points, as seen from the middles of the bins.
double fill_distance(const Bins& bins);

}  // namespace nlpum::paper
