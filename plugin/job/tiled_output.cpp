// SPDX-License-Identifier: MIT
#include "job/tiled_output.hpp"

#include <array>
#include <filesystem>

#include "delivery/mosaic.hpp"
#include "job/tile_files.hpp"
#include "write/commit.hpp"
#include "write/format_quirks.hpp"

namespace nlpum::plugin {
namespace {

struct WriteTile {
  Broadcast<TileSource> source;
  Tile tile;
  std::uint8_t done = 0;

  TileResults operator()(int threads) const {
    return write_tile_files(source.load(), {&tile, 1}, {&done, 1}, threads);
  }
};

/// All but the layers, which need the fit.
TileSource tile_source(const TileFolder& folder, const FittedJob& job, GDALDriverH driver) {
  const RasterShape& all = job.shape();
  const std::size_t surfaces = folder.names().surfaces.size();
  TileSource source{{},
                    job.kinds(),
                    std::vector(surfaces, RasterShape{all.grid, 0, all.crs_wkt}),
                    folder.names(),
                    GDALGetDriverShortName(driver),
                    job.format(),
                    folder.inputs_inside()};
  for (int band = 0; band < all.bands; ++band) {
    RasterShape& shape = source.shapes[job.layer_of(band) % surfaces];
    shape.names.push_back(all.names[band]);
    shape.units.push_back(all.units[band]);
    ++shape.bands;
  }
  return source;
}

TileResults write_on_workers(Workspace& workspace, TileSource source, std::span<const Tile> tiles,
                             std::span<const std::uint8_t> done, const Progress& progress) {
  // Workers have other working folders.
  source.names.folder = std::filesystem::absolute(source.names.folder);
  for (std::string& file : source.kept) file = std::filesystem::absolute(file);
  const Broadcast<TileSource> shared = workspace.broadcast(source);
  TileResults results;
  workspace.run(
      tiles.size(),
      [&](std::size_t i) {
        return WriteTile{shared, tiles[i], done[i]};
      },
      [&](std::size_t i, const TileResults& next) {
        results.add(next);
        report(progress, static_cast<double>(i + 1) / static_cast<double>(tiles.size()));
      });
  return results;
}

}  // namespace

void plan_tiles(TileFolder& folder, const LoadedJob& job, const std::vector<std::string>& inputs) {
  std::vector<const Cloud*> clouds;
  for (const LayerJob& layer : job.layers) {
    clouds.push_back(&layer.cloud);
    for (const LayerJob& base : layer.base) clouds.push_back(&base.cloud);
  }
  folder.plan(job.layout, job.sources, clouds, inputs);
}

void try_tile_format(const TileFolder& folder, const FittedJob& job, GDALDriverH driver) {
  const TileSource source = tile_source(folder, job, driver);
  try_format(driver, source.names.path(0, folder.tiles()[0]), source.shapes[0], source.format,
             source.kept);
}

WrittenTiles write_tiles(TileFolder& folder, FittedJob& job, GDALDriverH driver,
                         Workspace* workspace, const Progress& progress, int shown_band,
                         const TileSink& watch) {
  TileSource source = tile_source(folder, job, driver);
  source.layers = job.take_models();
  const std::vector<Tile>& tiles = folder.tiles();
  const std::vector<std::uint8_t> done = folder.begin();
  const TileResults results = workspace != nullptr && workspace->has_executor()
                                  ? write_on_workers(*workspace, source, tiles, done, progress)
                                  : write_tile_files(source, tiles, done, thread_count(), progress);
  std::ranges::for_each(results.warnings, warn);

  const TileNames& names = folder.names();
  TileCounts counts;
  for (std::size_t surface = 0; surface < names.surfaces.size(); ++surface) {
    std::vector<TileFile> files;
    std::vector<std::string> file_names;
    for (std::size_t i = 0; i < tiles.size(); ++i) {
      const bool is_kept = (results.kept[i] >> surface & 1U) != 0;
      if (!is_kept && (results.written[i] >> surface & 1U) == 0) continue;
      ++(is_kept ? counts.kept : counts.written);
      files.push_back({&tiles[i], file_names.emplace_back(names.file(surface, tiles[i]))});
      if (watch && surface == 0)
        read_tile_file(names.path(0, tiles[i]), tiles[i], job.layout().grid, shown_band, watch);
    }
    const Staging mosaic(names.mosaic(surface));
    const Staging index(names.index(surface));
    write_mosaic(mosaic, source.shapes[surface], suit_to_format(driver, source.format), files);
    write_tile_index(index, source.shapes[surface], files);
    commit_together(std::array{&index, &mosaic}, source.kept);
    folder.finish(surface, file_names);
    counts.mosaics.push_back(names.mosaic(surface));
  }
  return {std::move(counts), results.ranges};
}

}  // namespace nlpum::plugin
