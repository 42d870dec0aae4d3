// SPDX-License-Identifier: MIT
#include "filter/surface/water_finder.hpp"

#include <algorithm>

#include "filter/surface/tiles.hpp"

namespace nlpum::plugin {
namespace {

adaptive::Box metric_box(const Site& site) {
  const Point far = site.frame({site.box.x.high, site.box.y.high});
  return {{0, far.x}, {0, far.y}};
}

struct SearchTile {
  static constexpr std::size_t kBytes = 24 << 20;
  static constexpr bool kUsesThreads = false;
  struct Returns {
    CloudTile tile;
    water::Return kind = water::Return::kGround;
  };
  std::vector<Returns> all;
  Site site;

  water::TileWater operator()(int /*threads*/) const {
    const auto show = [&](const water::ReturnVisitor& visit) {
      std::array<Point, 256> moved;
      for (const Returns& returns : all) {
        returns.tile.for_each_batch([&](const PointBatch& batch) {
          for (std::span rest(batch.points); !rest.empty();) {
            const std::size_t count = std::min(rest.size(), moved.size());
            std::ranges::transform(rest.first(count), moved.begin(), site.frame);
            visit({moved.data(), count}, returns.kind);
            rest = rest.subspan(count);
          }
        });
      }
    };
    const TileKey& key = all[0].tile.key;
    return water::search_tile(show, static_cast<int>(key[0]), static_cast<int>(key[1]),
                              metric_box(site));
  }
};

}  // namespace

std::vector<water::Body> find_water(const Cloud& ground, const WaterClues& clues,
                                    const adaptive::Box& box, const CloudUnits& units,
                                    int threads) {
  const Tiling tiling{find_sites({&ground, &clues.on_water, &clues.sample}, box, units),
                      water::kTileSide, water::kTileOverlap};
  std::shared_ptr<Workspace> workspace;
  std::map<TileKey, SearchTile> by_key;
  const auto add = [&](const Cloud& cloud, water::Return kind) {
    if (cloud.workspace()) workspace = cloud.workspace();
    for (CloudTile& tile : view_as_tiles(cloud, tiling)) {
      const Site& site = tiling.sites[static_cast<std::size_t>(tile.key[2])];
      const adaptive::Box within = metric_box(site);
      if (!within.holds(tile.key[0] * tiling.side, tile.key[1] * tiling.side)) continue;
      SearchTile& task = by_key[tile.key];
      task.site = site;
      task.all.push_back({std::move(tile), kind});
    }
  };
  add(clues.sample, water::Return::kSample);
  add(clues.on_water, water::Return::kWater);
  add(clues.bed, water::Return::kBed);
  add(ground, water::Return::kGround);

  std::vector<const SearchTile*> tasks;
  tasks.reserve(by_key.size());
  for (const auto& [key, task] : by_key) tasks.push_back(&task);
  std::vector<std::vector<water::TileWater>> by_site(tiling.sites.size());
  TileRunner(workspace, threads)
      .run(
          tasks.size(), [&](std::size_t i) { return *tasks[i]; },
          [&](std::size_t i, water::TileWater tile) {
            by_site[static_cast<std::size_t>(tasks[i]->all[0].tile.key[2])].push_back(
                std::move(tile));
          });
  by_key.clear();

  std::vector<water::Body> bodies;
  for (std::size_t i = 0; i < by_site.size(); ++i) {
    const TileFrame frame{tiling.sites[i].frame};
    for (water::Body& body :
         water::find_bodies(by_site[i], metric_box(tiling.sites[i]), clues.is_ground_classed)) {
      for (Line& ring : body.rings) {
        for (Point& vertex : ring) vertex = frame.inverse(vertex);
      }
      bodies.push_back(std::move(body));
    }
  }
  return bodies;
}

}  // namespace nlpum::plugin
