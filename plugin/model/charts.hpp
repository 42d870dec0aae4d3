// SPDX-License-Identifier: MIT
// Puts points that go all round the globe onto its charts.
#pragma once

#include "cloud/cloud.hpp"
#include "nlpum/options.hpp"
#include "out_of_core/out_of_core.hpp"

namespace nlpum::plugin {

/// Whether the points are in degrees, and span more than half a turn of longitude.
bool goes_round_globe(const Cloud& cloud, const Options& options);

/// Answers the queries by which a projection is chosen. The cloud must outlive it.
Projection::Ask extremes_of(const Cloud& cloud);

bool is_plane_in_degrees(const Cloud& cloud);

/// The points that the chart needs, in its coordinates. There may be none.
Cloud cloud_on_chart(Chart chart, Cloud cloud);

/// The options for fitting them, with the faults and breaklines moved too.
Options options_on_chart(Chart chart, Options options);

}  // namespace nlpum::plugin
