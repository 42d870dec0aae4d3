// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <string>

#include "nlpum/geometry.hpp"
#include "write/staging.hpp"

namespace nlpum::plugin {

/// Throws if the path of -cliff_lines names no format for lines, or holds other data.
void check_cliff_file(const std::string& path);

void write_cliff_file(const Staging& output, std::span<const CliffLine> cliffs,
                      const std::string& crs_wkt);

}  // namespace nlpum::plugin
