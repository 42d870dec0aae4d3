// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "nlpum/geometry.hpp"
#include "write/preview/relief.hpp"
#include "write/staging.hpp"

namespace nlpum::plugin {

/// The picture of -preview. It averages tiles as they pass, so its memory is bounded whatever the
/// raster's size.
class Preview {
 public:
  /// Cells that are NaN or `nodata` will be transparent.
  Preview(const Grid& grid, bool geographic, std::optional<double> nodata);

  void add(const Window& tile, std::span<const double> cells);
  void write(const Staging& output, std::span<const CliffLine> cliffs);

 private:
  Grid grid_;
  std::optional<double> nodata_;
  int columns_ = 0;  ///< Of the picture.
  int rows_ = 0;
  Relief sums_;
  std::vector<double> weights_;
};

}  // namespace nlpum::plugin
