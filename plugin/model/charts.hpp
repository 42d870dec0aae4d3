// SPDX-License-Identifier: MIT
// Puts a cloud onto the charts of the globe, a batch at a time.
#pragma once

#include "cloud/cloud.hpp"
#include "nlpum/options.hpp"
#include "out_of_core/out_of_core.hpp"

namespace nlpum::plugin {

/// Answers the queries by which a projection is chosen. The cloud must outlive it.
Projection::Ask extremes_of(const Cloud& cloud);

/// The points that the chart needs, in its coordinates. There may be none.
Cloud cloud_on_chart(Chart chart, Cloud cloud);

}  // namespace nlpum::plugin
