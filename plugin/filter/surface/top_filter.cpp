// SPDX-License-Identifier: MIT
#include "filter/surface/top_filter.hpp"

#include <algorithm>

#include "top/top.hpp"

namespace nlpum::plugin {
namespace {

struct KeepTop {
  static constexpr bool kUsesThreads = true;
  CloudTile tile;
  Tiling tiling;
  double block = 0;
  std::optional<PartLocation> location;

  KeptPoints operator()(int threads) const {
    const std::shared_ptr<const PointBatch> batch =
        tile.held ? tile.held : std::make_shared<PointBatch>(load(tile.slices));
    std::vector<Point> points(batch->points.size());
    std::ranges::transform(batch->points, points.begin(),
                           [&](const Point& point) { return tiling.in_tile(tile.key, point); });
    std::vector<std::uint8_t> is_kept = top::find_top(points, block, threads);
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (tiling.key_of(batch->points[i]) != tile.key) is_kept[i] = 0;
    }
    PointKeeper keeper(location);
    keeper.add(*batch, is_kept);
    return keeper.finish();
  }
};

}  // namespace

Cloud top_of(Cloud cloud, const MetricFrame& frame, int threads) {
  const adaptive::Box box = cloud.extent().box;
  const double block = top::block_side(
      cloud.size(), box.x.length() * frame.scale.x * box.y.length() * frame.scale.y);
  // A tile then holds some 300,000 points. Its size changes no result.
  constexpr int kBlocksInTile = 72;
  const Tiling tiling{frame, kBlocksInTile * block, top::kReachInBlocks * block};
  const TileRunner runner(cloud.workspace(), threads);
  std::vector<CloudTile> tiles = cut_into_tiles(std::move(cloud), tiling);
  return runner.keep(tiles.size(), [&](std::size_t i, std::optional<PartLocation> location) {
    return KeepTop{tiles[i].hand_over(), tiling, block, std::move(location)};
  });
}

}  // namespace nlpum::plugin
