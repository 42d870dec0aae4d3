// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "job/scene.hpp"

namespace nlpum::plugin {

/// A raster whose points are read and indexed, and whose cells any process may make later, in any
/// order. The store's files last as long as it does.
class StoredRaster {
 public:
  /// The crew is needed only here.
  StoredRaster(const Request& request, Crew& crew);

  [[nodiscard]] const Grid& grid() const { return scenes_[0].grid; }
  [[nodiscard]] const std::string& crs_wkt() const { return scenes_[0].crs_wkt; }
  [[nodiscard]] const WriteOptions& format() const { return format_; }
  [[nodiscard]] std::size_t band_count() const { return scenes_.size() * kinds_.size(); }

  /// What render_letter() turns into these cells.
  [[nodiscard]] std::string letter(std::size_t band, const Window& window) const;

 private:
  std::shared_ptr<Store> store_;
  WriteOptions format_;
  std::vector<BandKind> kinds_;
  std::vector<Scene> scenes_;
  std::vector<Parcel<Fitted>> parcels_;
};

/// The cells, row by row, as the raster's format() stores them.
std::string render_letter(std::string_view letter, int threads);

}  // namespace nlpum::plugin
