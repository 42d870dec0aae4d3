// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <string>

#include "job/fitted_job.hpp"

namespace nlpum::plugin {

/// A raster whose points are read and indexed, and whose cells any process may make later, in any
/// order. The workspace's files last as long as it does.
class StoredRaster {
 public:
  /// The executor is needed only here.
  StoredRaster(const Request& request, Executor& executor);

  [[nodiscard]] const Grid& grid() const { return job_.layout().grid; }
  [[nodiscard]] const std::string& crs_wkt() const { return job_.layout().crs_wkt; }
  [[nodiscard]] const WriteOptions& format() const { return job_.format(); }
  [[nodiscard]] std::size_t band_count() const { return job_.shape().bands; }

  /// The task that computes these cells, encoded for run_render_task().
  [[nodiscard]] std::string message(std::size_t band, const Window& window) const;

 private:
  std::shared_ptr<Workspace> workspace_;
  FittedJob job_;
};

/// The cells, row by row, as the raster's format() stores them.
std::string run_render_task(std::string_view message, int threads);

}  // namespace nlpum::plugin
