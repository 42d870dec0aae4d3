// SPDX-License-Identifier: MIT
#pragma once

#include <gdal.h>

#include <span>

#include "delivery/run_record.hpp"
#include "delivery/tile.hpp"
#include "layout/layout.hpp"

namespace nlpum::plugin {

/// DEST under -tiles: which tiles it is to hold, and which of them it holds already.
class TileFolder {
 public:
  /// Refuses whatever can be refused before the points are read, and makes the folder. The request
  /// must outlive it.
  explicit TileFolder(const Request& request);
  TileFolder(const TileFolder&) = delete;
  TileFolder& operator=(const TileFolder&) = delete;
  /// Removes a folder that it made, if that is still empty.
  ~TileFolder();

  /// Chooses the tiles. `inputs` are all the files that the run has read.
  void plan(const Layout& layout, std::span<const SourceExtent> sources,
            std::span<const Cloud* const> clouds, const std::vector<std::string>& inputs);

  /// Records the run, so that it can be resumed from now on. Returns a flag for each tile, with a
  /// bit for each surface whose file is this job's and need not be written again.
  std::vector<std::uint8_t> begin();

  /// Records that `files` are up to date, and warns of other files that are named like
  /// them.
  void finish(std::size_t surface, const std::vector<std::string>& files) const;

  [[nodiscard]] const TileNames& names() const { return names_; }
  [[nodiscard]] const std::vector<Tile>& tiles() const { return tiles_; }
  /// Those of the inputs that lie in the folder, where a tile could replace them.
  [[nodiscard]] const std::vector<std::string>& inputs_inside() const { return inputs_inside_; }

 private:
  void prepare_to_resume();

  const Request& request_;
  TileNames names_;
  bool is_new_ = false;
  std::vector<std::optional<RunRecord>> earlier_;  ///< For each surface, under -resume.
  RunRecord record_;
  std::vector<Tile> tiles_;
  std::vector<std::string> inputs_inside_;
};

}  // namespace nlpum::plugin
