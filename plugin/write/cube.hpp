// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "nlpum/geometry.hpp"
#include "options/request.hpp"
#include "support/gdal.hpp"

class GDALMDArray;

namespace nlpum::plugin {

struct RasterShape;

/// Says that a raster's bands are those of each variable at the first time, then at the next.
struct TimeAxis {
  std::vector<double> seconds;  ///< Since 1970. Empty if the bands are no series.
  std::vector<std::string> variables;
};

/// Whether the format can hold a time axis.
bool holds_cubes(GDALDriverH driver);

/// Writes variables over time, y and x, by the CF conventions.
class CubeWriter {
 public:
  /// `failure` is how each error message starts.
  CubeWriter(GDALDriverH driver, const std::string& path, const RasterShape& shape,
             const WriteOptions& options, const std::string& failure);

  /// The cells have the type of the options. Returns false if it fails.
  [[nodiscard]] bool write(int band, const Window& tile, const void* cells);

 private:
  Dataset dataset_;
  std::vector<std::shared_ptr<GDALMDArray>> variables_;
};

}  // namespace nlpum::plugin
