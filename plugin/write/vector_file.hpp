// SPDX-License-Identifier: MIT
// The files of -cliff_lines and -water_outlines.
#pragma once

#include <span>
#include <string>

#include "nlpum/geometry.hpp"
#include "water/waters.hpp"
#include "write/staging.hpp"

namespace nlpum::plugin {

/// Each throws if the path names no format for its features, or holds other data.
void check_cliff_file(const std::string& path);
void check_water_file(const std::string& path);

void write_cliff_file(const Staging& output, std::span<const CliffLine> cliffs,
                      const std::string& crs_wkt);
void write_water_file(const Staging& output, const water::WaterModel& water,
                      const std::string& crs_wkt);

}  // namespace nlpum::plugin
