// SPDX-License-Identifier: MIT
#pragma once

#include "delivery/tile_folder.hpp"
#include "job/fitted_job.hpp"
#include "job/summary.hpp"

namespace nlpum::plugin {

/// Chooses the folder's tiles for a job that is loaded, and not yet fitted.
void plan_tiles(TileFolder& folder, const LoadedJob& job, const std::vector<std::string>& inputs);

/// Throws if the format cannot hold the tiles' cells.
void try_tile_format(const TileFolder& folder, const FittedJob& job, GDALDriverH driver);

struct WrittenTiles {
  TileCounts counts;
  std::vector<adaptive::Range> ranges;  ///< Of the job's bands.
};

/// Writes the tiles that the folder lacks, and then the mosaics and indices. The workspace's
/// executor, if it has one, does the first. `watch`, if given, is then shown the cells of
/// `shown_band` of the first surface.
WrittenTiles write_tiles(TileFolder& folder, FittedJob& job, GDALDriverH driver,
                         Workspace* workspace, const Progress& progress, int shown_band,
                         const TileSink& watch);

}  // namespace nlpum::plugin
