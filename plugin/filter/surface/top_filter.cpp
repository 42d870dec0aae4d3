// SPDX-License-Identifier: MIT
#include "filter/surface/top_filter.hpp"

#include <algorithm>

#include "top/top.hpp"

namespace nlpum::plugin {
namespace {

struct KeepTop {
  static constexpr std::size_t kBytes = 40 << 20;
  static constexpr bool kUsesThreads = true;
  CloudTile tile;
  TileFrame frame;
  std::optional<PartLocation> location;

  KeptPoints operator()(int threads) const {
    top::Columns columns;
    tile.for_each_batch([&](const PointBatch& batch) {
      for (const Point& point : batch.points) columns.add(frame(point));
    });
    columns.find_top(threads);
    PointKeeper keeper(location);
    tile.for_each_batch([&](const PointBatch& batch) {
      std::vector<std::uint8_t> is_kept(batch.points.size());
      std::ranges::transform(batch.points, is_kept.begin(), [&](const Point& point) {
        const Point at = frame(point);
        return std::min(at.x, at.y) >= 0 && std::max(at.x, at.y) < top::kTileSide &&
               columns.is_on_top(at);
      });
      keeper.add(batch, is_kept);
    });
    return keeper.finish();
  }
};

}  // namespace

Cloud top_of(Cloud cloud, std::vector<Site> sites, int threads) {
  const Tiling tiling{std::move(sites), top::kTileSide, top::kReach};
  const TileRunner runner(cloud.workspace(), threads);
  std::vector<CloudTile> tiles = cut_into_tiles(std::exchange(cloud, {}), tiling);
  std::erase_if(tiles,
                [](const CloudTile& tile) { return std::min(tile.key[0], tile.key[1]) < 0; });
  return runner.keep(tiles.size(), [&](std::size_t i, std::optional<PartLocation> location) {
    return KeepTop{tiles[i].hand_over(), tiling.frame_of(tiles[i].key), std::move(location)};
  });
}

}  // namespace nlpum::plugin
