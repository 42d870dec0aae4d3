// SPDX-License-Identifier: MIT
#pragma once

#include <cpl_vsi.h>

#include <cmath>

#include "harness.hpp"
#include "read/common/reader.hpp"

namespace nlpum::fuzz {

/// Runs a reader on a file in memory. Whatever points it gives must be finite.
inline void try_reader(plugin::SourcePoints (*read)(const plugin::ReadJob&), std::string& contents,
                       const plugin::ReadOptions& options, const std::string& name = "points") {
  const plugin::ReadJob job{.path = "/vsimem/" + name, .options = options, .threads = 1};
  VSIFCloseL(VSIFileFromMemBuffer(job.path.c_str(), reinterpret_cast<GByte*>(contents.data()),
                                  contents.size(), FALSE));
  allow_refusal([&] {
    const plugin::SourcePoints cloud = read(job);
    for (const Point& point : cloud.points) {
      require(std::isfinite(point.x) && std::isfinite(point.y) && std::isfinite(point.z));
    }
  });
  VSIUnlink(job.path.c_str());
}

}  // namespace nlpum::fuzz
