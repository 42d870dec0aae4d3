// SPDX-License-Identifier: MIT
#pragma once

#include <memory>

#include "options/request.hpp"
#include "write/staging.hpp"

namespace nlpum::plugin {

/// Where a run builds each file that it was asked for. The others are null.
struct Outputs {
  GDALDriverH driver = nullptr;
  std::unique_ptr<Staging> raster;  ///< Null for the format MEM, and for tiles.
  std::unique_ptr<Staging> cliff_lines;
  std::unique_ptr<Staging> preview;
  std::unique_ptr<Staging> residuals;
  std::unique_ptr<Staging> report;
  std::unique_ptr<Staging> classified;
  std::unique_ptr<Staging> water_outlines;

  /// Moves the finished files into place, all or none. Nothing changes at their paths before this.
  void commit(const std::vector<std::string>& inputs) const;
};

/// Refuses whatever can be refused before the points are read, such as an output that would replace
/// an input. A new flag that names a file must be added to the lists in outputs.cpp.
Outputs prepare_outputs(const Request& request);

/// Every file that the run has read, given those that the sources turned out to be made of. Throws
/// if an output is one of them.
std::vector<std::string> protected_files(const Request& request,
                                         std::vector<std::string> source_files);

/// The last source of -supersede is often an elevation model. Throws if DEST is a raster that is
/// far wider than all the sources, and so is likely to be that model with no DEST after it.
void protect_older_survey(const Request& request, const Grid& grid);

}  // namespace nlpum::plugin
