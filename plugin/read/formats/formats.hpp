// SPDX-License-Identifier: MIT
// The formats whose readers each fit in one file.
#pragma once

#include "read/common/reader.hpp"

namespace nlpum::plugin {

/// Each returns null for a file of another format.
std::unique_ptr<Reader> open_landxml(const ReadJob& job);
std::unique_ptr<Reader> open_netcdf_points(const ReadJob& job);
std::unique_ptr<Reader> open_ply(const ReadJob& job);

}  // namespace nlpum::plugin
