// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "job/scene.hpp"

namespace nlpum::plugin {

/// A raster whose points are read and indexed, and whose cells any process may make later, in any
/// order. The workspace's files last as long as it does.
class StoredRaster {
 public:
  /// The executor is needed only here.
  StoredRaster(const Request& request, Executor& executor);

  [[nodiscard]] const Grid& grid() const { return scenes_[0].grid; }
  [[nodiscard]] const std::string& crs_wkt() const { return scenes_[0].crs_wkt; }
  [[nodiscard]] const WriteOptions& format() const { return format_; }
  [[nodiscard]] std::size_t band_count() const { return scenes_.size() * kinds_.size(); }

  /// What run_render_task() turns into these cells.
  [[nodiscard]] std::string message(std::size_t band, const Window& window) const;

 private:
  std::shared_ptr<Workspace> workspace_;
  WriteOptions format_;
  std::vector<BandKind> kinds_;
  std::vector<Scene> scenes_;
  std::vector<Broadcast<Fitted>> broadcasts_;
};

/// The cells, row by row, as the raster's format() stores them.
std::string run_render_task(std::string_view message, int threads);

}  // namespace nlpum::plugin
