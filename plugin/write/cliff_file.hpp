// SPDX-License-Identifier: MIT
#pragma once

#include <gdal.h>

#include <span>
#include <string>

#include "nlpum/geometry.hpp"
#include "write/staging.hpp"

namespace nlpum::plugin {

/// The file of -cliff_lines. Nothing changes at its path before commit().
class CliffFile {
 public:
  /// Throws if the path cannot be written, names no format for lines, or holds other data.
  explicit CliffFile(const std::string& path);

  void write(std::span<const CliffLine> cliffs, const std::string& crs_wkt) const;
  void commit() const;

 private:
  std::string path_;
  GDALDriverH driver_;
  Staging staging_;
};

}  // namespace nlpum::plugin
