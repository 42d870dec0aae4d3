// SPDX-License-Identifier: MIT
// The formats that have small readers of their own.
#pragma once

#include "read/common/reader.hpp"

namespace nlpum::plugin {

/// Each returns null for a file of another format.
std::unique_ptr<Reader> open_gpx(const ReadJob& job);  ///< Only for what OGR cannot read of it.
std::unique_ptr<Reader> open_landxml(const ReadJob& job);
std::unique_ptr<Reader> open_netcdf_points(const ReadJob& job);
std::unique_ptr<Reader> open_nmea(const ReadJob& job);
std::unique_ptr<Reader> open_ply(const ReadJob& job);
std::unique_ptr<Reader> open_ptx(const ReadJob& job);

}  // namespace nlpum::plugin
