// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "job/layer_job.hpp"

namespace nlpum::plugin {

/// A raster whose points are read and indexed, and whose cells any process may make later, in any
/// order. The workspace's files last as long as it does.
class StoredRaster {
 public:
  /// The executor is needed only here.
  StoredRaster(const Request& request, Executor& executor);

  [[nodiscard]] const Grid& grid() const { return layout_.grid; }
  [[nodiscard]] const std::string& crs_wkt() const { return layout_.crs_wkt; }
  [[nodiscard]] const WriteOptions& format() const { return format_; }
  [[nodiscard]] std::size_t band_count() const { return broadcasts_.size() * kinds_.size(); }

  /// The task that computes these cells, encoded for run_render_task().
  [[nodiscard]] std::string message(std::size_t band, const Window& window) const;

 private:
  std::shared_ptr<Workspace> workspace_;
  WriteOptions format_;
  std::vector<BandKind> kinds_;
  Layout layout_;
  std::vector<LayerModel> models_;  ///< Their files last as long as they do.
  std::vector<Broadcast<LayerModel>> broadcasts_;
};

/// The cells, row by row, as the raster's format() stores them.
std::string run_render_task(std::string_view message, int threads);

}  // namespace nlpum::plugin
