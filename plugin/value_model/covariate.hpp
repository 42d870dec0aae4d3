// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <string>
#include <tuple>

#include "base/interpolator.hpp"

namespace nlpum::plugin {

/// The raster of one -covariate, as a field over the output's CRS. Copies share the blocks that
/// were read, and a copy can be sent to a worker.
class Covariate {
 public:
  struct Source {
    std::string path;
    std::string crs_wkt;  ///< Of the output. If it or the raster has none, they are taken to agree.
    bool geographic = false;
    std::size_t cache_bytes = 0;
  };

  Covariate() = default;
  /// Throws unless the raster can serve.
  explicit Covariate(Source source);

  /// It is bilinear between the centres of the cells that have values, and NaN in the other cells
  /// and outside the raster. Thread-safe.
  [[nodiscard]] std::shared_ptr<const Interpolator> open() const;

  auto fields() { return std::tie(source_); }

 private:
  Source source_;
  std::shared_ptr<const Interpolator> held_;
};

}  // namespace nlpum::plugin
