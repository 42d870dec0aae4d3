// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "nlpum/surface.hpp"
#include "options/request.hpp"
#include "write/cliff_file.hpp"
#include "write/preview/preview.hpp"

namespace nlpum::plugin {

/// The files of -cliff_lines and -preview, which share one tracing of the cliffs. Both describe the
/// first layer. Where neither is asked for, every call does nothing. Call in the order below.
class Sketches {
 public:
  /// Refuses bad paths, and any that the run reads or writes otherwise.
  explicit Sketches(const Request& request);

  void start(const Grid& grid, const std::string& crs_wkt, bool geographic,
             std::optional<double> nodata);

  /// Keeps the cliffs of the first surface that it is shown.
  void trace(const Surface& surface);

  /// Takes the tiles of every band, which count from 0.
  void add(int band, const Window& tile, std::span<const double> cells);

  /// Builds the files, but leaves their paths as they are.
  void write();
  void commit() const;

 private:
  std::optional<CliffFile> cliff_file_;
  std::optional<Preview> preview_;
  int shown_band_ = 0;
  bool wants_cliffs_ = false;
  std::string crs_wkt_;
  std::vector<CliffLine> cliffs_;
};

}  // namespace nlpum::plugin
