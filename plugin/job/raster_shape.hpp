// SPDX-License-Identifier: MIT
#pragma once

#include "job/layer_job.hpp"
#include "write/raster_writer.hpp"

namespace nlpum::plugin {

/// The raster's bands, layer by layer, with their names, units and times. Without -bands, only
/// those of a date or a column have names.
RasterShape shape_of(const Request& request, const LoadedJob& job);

/// The unit of a layer's values, or an empty name.
std::string unit_of(const Request& request, const Layout& layout, const LayerStats& layer);

}  // namespace nlpum::plugin
