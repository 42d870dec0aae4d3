// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <span>
#include <string>

#include "nlpum/geometry.hpp"
#include "write/staging.hpp"

namespace nlpum::plugin {

/// A point, and what the other points predict there.
struct Residual {
  Point point;
  double predicted = 0;
  bool is_outlier = false;

  [[nodiscard]] double value() const { return point.z - predicted; }
};

/// Calls its argument with each residual of one source layer.
using Residuals = std::function<void(const std::function<void(const Residual&)>&)>;

/// Throws if the path of -residuals names no format that can hold them, or holds other data.
void check_residual_file(const std::string& path);

/// Writes one layer of points, in the format that the destination's extension stands for.
void write_residuals(const Staging& output, const std::string& crs_wkt,
                     std::span<const Residuals> layers);

}  // namespace nlpum::plugin
