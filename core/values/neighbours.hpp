// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <span>
#include <vector>

#include "nlpum/geometry.hpp"

namespace nlpum::values {

/// A position in space, so that distances hold across the date line and the poles.
using Place = std::array<double, 3>;

std::vector<Place> places_of(std::span<const Point> points, bool geographic);

double distance_between(const Place& first, const Place& second);

/// For each place, the nearest `count` of those before it, nearest first. The places must be in a
/// shuffled order, or the search is slow.
std::vector<std::vector<std::size_t>> earlier_neighbours(std::span<const Place> places,
                                                         std::size_t count);

}  // namespace nlpum::values
