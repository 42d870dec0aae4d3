// SPDX-License-Identifier: MIT
#include "filter/surface/ground_filter.hpp"

#include <algorithm>

namespace nlpum::plugin {
namespace {

using Minima = TaskInput<std::vector<Point>>;

struct FindMinima {
  static constexpr std::size_t kBytes = 24 << 20;
  static constexpr bool kUsesThreads = false;
  std::vector<CloudTile> tiles;  ///< Of the same place.
  TileFrame frame;

  std::vector<Point> operator()(int /*threads*/) const {
    ground::CellMinima minima;
    for (const CloudTile& tile : tiles) {
      tile.for_each_batch([&](const PointBatch& batch) {
        for (const Point& point : batch.points) minima.add(frame(point));
      });
    }
    return minima.take();
  }
};

struct FindGround {
  static constexpr std::size_t kBytes = 56 << 20;
  static constexpr bool kUsesThreads = true;
  struct Neighbour {
    int across = 0;
    int up = 0;
    Minima minima;
  };
  std::vector<Neighbour> neighbours;

  ground::TileGround operator()(int threads) const {
    std::vector<Point> near;
    for (const Neighbour& neighbour : neighbours) {
      const auto minima = neighbour.minima.get();
      ground::add_neighbour(*minima, neighbour.across, neighbour.up, near);
    }
    return ground::find_ground(std::move(near), threads);
  }
};

struct KeepGround {
  static constexpr std::size_t kBytes = 16 << 20;
  static constexpr bool kUsesThreads = true;
  CloudTile tile;
  TileFrame frame;
  TaskInput<ground::TileGround> found;
  std::optional<PartLocation> location;

  KeptPoints operator()(int threads) const {
    const std::shared_ptr<const ground::TileGround> ground = found.get();
    const ground::GroundTest test(*ground);
    PointKeeper keeper(location);
    double noise = -1;
    tile.for_each_batch([&](const PointBatch& batch) {
      if (!batch.noise.empty()) noise = std::max(noise, std::ranges::max(batch.noise));
      std::vector<std::uint8_t> is_kept(batch.points.size());
      parallel_chunks(is_kept.size(), 4096, threads, [&](std::size_t first, std::size_t count) {
        for (std::size_t i = first; i < first + count; ++i) {
          is_kept[i] = test.is_ground(frame(batch.points[i])) ? 1 : 0;
        }
      });
      keeper.add(batch, is_kept);
    });
    PointBatch roads;
    for (const Point& point : ground->roads) roads.points.push_back(frame.inverse(point));
    if (noise >= 0) roads.noise.assign(roads.points.size(), noise);
    keeper.add(roads, std::vector<std::uint8_t>(roads.points.size(), 1));
    return keeper.finish();
  }
};

}  // namespace

FoundGround::FoundGround(Cloud candidates, Cloud known, std::vector<Site> sites, int threads)
    : tiling_{std::move(sites), ground::kTileSide}, runner_(candidates.workspace(), threads) {
  tiles_ = cut_into_tiles(std::exchange(candidates, {}), tiling_);
  std::map<TileKey, std::vector<CloudTile>> by_key;
  for (const CloudTile& tile : tiles_) by_key[tile.key].push_back(tile);
  std::vector<CloudTile> around = cut_into_tiles(std::exchange(known, {}), tiling_);
  for (CloudTile& tile : around) by_key[tile.key].push_back(std::move(tile));
  std::vector<TileKey> keys;
  keys.reserve(by_key.size());
  for (const auto& [key, tiles] : by_key) keys.push_back(key);

  std::map<TileKey, Minima> minima;
  runner_.run(
      keys.size(),
      [&](std::size_t i) {
        return FindMinima{by_key.at(keys[i]), tiling_.frame_of(keys[i])};
      },
      [&](std::size_t i, std::vector<Point> points) {
        minima[keys[i]] = {std::move(points), runner_.workspace()};
      });
  runner_.run(
      tiles_.size(),
      [&](std::size_t i) {
        FindGround task;
        for (const int up : {-1, 0, 1}) {
          for (const int across : {-1, 0, 1}) {
            const auto found =
                minima.find({tiles_[i].key[0] + across, tiles_[i].key[1] + up, tiles_[i].key[2]});
            if (found != minima.end()) task.neighbours.push_back({across, up, found->second});
          }
        }
        return task;
      },
      [&](std::size_t i, ground::TileGround found) {
        road_points_ += found.roads.size();
        grounds_[tiles_[i].key] = {std::move(found), runner_.workspace()};
      });
}

Cloud FoundGround::take_points() {
  Cloud points =
      runner_.keep(tiles_.size(), [&](std::size_t i, std::optional<PartLocation> location) {
        const TaskInput<ground::TileGround>& found = grounds_.at(tiles_[i].key);
        return KeepGround{tiles_[i].hand_over(), tiling_.frame_of(tiles_[i].key), found,
                          std::move(location)};
      });
  tiles_.clear();
  return points;
}

bool FoundGround::is_ground(const Point& point) {
  constexpr std::size_t kMostRecent = 9;
  recent_site_ = tiling_.site_of(point, recent_site_);
  const TileKey key = tiling_.key_of(point, recent_site_);
  auto entry = std::ranges::find_if(recent_, [&](const auto& test) { return test.first == key; });
  if (entry == recent_.end()) {
    const auto found = grounds_.find(key);
    if (found == grounds_.end()) return false;
    if (runner_.workspace() != nullptr && recent_.size() == kMostRecent) recent_.pop_back();
    entry = recent_.emplace(recent_.begin(), key, *found->second.get());
  }
  recent_.splice(recent_.begin(), recent_, entry);
  return entry->second.is_ground(tiling_.frame_of(key)(point));
}

}  // namespace nlpum::plugin
