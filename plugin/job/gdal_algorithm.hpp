// SPDX-License-Identifier: MIT
#pragma once

#include <gdal_alg.h>

#include <memory>
#include <string>
#include <vector>

#include "nlpum/geometry.hpp"

namespace nlpum::plugin {

/// One of GDAL's own algorithms, as -a names it, ready to grid the points.
class GdalAlgorithm {
 public:
  GdalAlgorithm(std::string algorithm, std::vector<Point> points);

  [[nodiscard]] std::vector<double> render(const Grid& grid, const Window& tile) const;

 private:
  std::string algorithm_;
  std::unique_ptr<GDALGridContext, decltype(&GDALGridContextFree)> context_;
};

}  // namespace nlpum::plugin
