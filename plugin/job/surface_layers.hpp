// SPDX-License-Identifier: MIT
#pragma once

#include "job/layer_job.hpp"

namespace nlpum::plugin {

/// Adds a layer for each surface that -surface lists, or else the job itself. Each cloud goes to
/// one layer, and the others are told where to find its fit.
void add_surfaces(const Request& request, LayerJob job, std::vector<LayerJob>& layers);

}  // namespace nlpum::plugin
