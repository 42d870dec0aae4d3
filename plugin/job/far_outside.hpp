// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "job/layer_job.hpp"

namespace nlpum::plugin {

/// Roughly the share of the raster that lies far outside the points' footprint. It is not measured
/// if the request limits the cells in some way, or if no summary or report would show it.
std::optional<double> share_far_outside(const Request& request, const LoadedJob& job);

}  // namespace nlpum::plugin
