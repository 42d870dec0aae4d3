// SPDX-License-Identifier: MIT
// Puts points that go all round the globe onto its charts. See globe.hpp.
#pragma once

#include "nlpum/options.hpp"
#include "surface/globe.hpp"
#include "surface/projection.hpp"

namespace nlpum {

/// Whether points with this box are in degrees, and span more than half a turn of longitude.
bool goes_round_globe(const adaptive::Box& box, const Options& options);

/// Whether their heights are fitted chart by chart. A plane in degrees cannot meet itself round
/// the globe, and is kept as it is.
bool has_charted_heights(const adaptive::Box& box, const Projection::Ask& ask,
                         const Options& options);

std::size_t count_near_chart(Chart chart, std::span<const Point> points);

/// Moves the points that a chart needs into its coordinates, and removes the others. `noise` is
/// empty, or is of each point. `near` is count_near_chart() of the whole survey.
void move_to_chart(Chart chart, std::size_t near, std::vector<Point>& points,
                   std::vector<double>& noise);

/// The options for fitting them, with the faults and breaklines moved too.
Options options_on_chart(Chart chart, Options options);

}  // namespace nlpum
