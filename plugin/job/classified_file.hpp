// SPDX-License-Identifier: MIT
#pragma once

#include "filter/cloud_loader.hpp"
#include "write/staging.hpp"

namespace nlpum::plugin {

/// Throws unless the name ends in .las, or in .laz and LASzip is there, and no cloud but an earlier
/// output has it. `sources` are the tiles that the run will read.
void check_classified_file(const std::string& path, std::span<const std::string> sources);

/// Writes the file of -classified. Lidar sources are read again, so that it has all their fields.
void write_classified(const Staging& output, const Request& request, const GroundLabels& labels);

}  // namespace nlpum::plugin
