// SPDX-License-Identifier: MIT
#include "filter/surface/tiles.hpp"

namespace nlpum::plugin {
namespace {

/// Calls use(tile's points, index) for each point, and each tile that it belongs to.
template <class Entry, class Use>
void deal_out(const PointBatch& batch, const Tiling& tiling, std::map<TileKey, Entry>& tiles,
              const Use& use) {
  std::size_t site = 0;
  auto last = tiles.end();  // Most points are in the tile of the one before.
  adaptive::Box inner;      // The part of that tile that no other overlaps.
  for (std::size_t i = 0; i < batch.points.size(); ++i) {
    const std::size_t last_site = std::exchange(site, tiling.site_of(batch.points[i], site));
    const Point at = tiling.sites[site].frame(batch.points[i]);
    if (site == last_site && inner.holds(at.x, at.y)) {
      use(last->second, i);
      continue;
    }
    const TileKey first{tiling.tile_at(at.x - tiling.overlap),
                        tiling.tile_at(at.y - tiling.overlap)};
    const int columns = tiling.tile_at(at.x + tiling.overlap) > first[0] ? 2 : 1;
    const int rows = tiling.tile_at(at.y + tiling.overlap) > first[1] ? 2 : 1;
    for (int corner = 0; corner < columns * rows; ++corner) {
      const int row = corner / columns;
      const TileKey key{first[0] + corner % columns, first[1] + row, static_cast<double>(site)};
      if (last == tiles.end() || last->first != key) last = tiles.try_emplace(key).first;
      use(last->second, i);
    }
    constexpr double kRounding = 1e-3;
    const double margin = tiling.overlap + kRounding;
    const Point corner{last->first[0] * tiling.side, last->first[1] * tiling.side};
    inner = {{corner.x + margin, corner.x + tiling.side - margin},
             {corner.y + margin, corner.y + tiling.side - margin}};
  }
}

std::map<TileKey, PointBatch> cut_batch(const PointBatch& batch, const Tiling& tiling) {
  std::map<TileKey, std::size_t> counts;
  deal_out(batch, tiling, counts, [](std::size_t& count, std::size_t /*i*/) { ++count; });
  std::map<TileKey, PointBatch> tiles;
  for (const auto& [key, count] : counts) tiles[key].points.reserve(count);
  deal_out(batch, tiling, tiles,
           [&](PointBatch& tile, std::size_t i) { tile.push_back(batch, i); });
  return tiles;
}

struct TileRun {
  TileKey key;
  std::size_t count;
};

struct CutPart {
  Slice from;
  File to;
  Tiling tiling;

  std::vector<TileRun> operator()(int /*threads*/) const {
    const std::map<TileKey, PointBatch> tiles = cut_batch(load(from), tiling);
    Slice slice{to, 0, from.has_noise};
    for (const auto& [key, tile] : tiles) slice.total += tile.points.size();
    std::vector<TileRun> runs;
    for (const auto& [key, tile] : tiles) {
      slice.count = tile.points.size();
      slice.save(tile);
      slice.first += slice.count;
      runs.push_back({key, slice.count});
    }
    return runs;
  }
};

}  // namespace

std::size_t Tiling::site_of(const Point& point, std::size_t guess) const {
  const auto holds = [&](const Site& site) {
    return point.x >= site.box.x.low && point.x <= site.box.x.high && point.y >= site.box.y.low &&
           point.y <= site.box.y.high;
  };
  if (sites.size() == 1 || holds(sites[guess])) return guess;
  const auto found = std::ranges::find_if(sites, holds);
  return found == sites.end() ? guess : found - sites.begin();
}

std::vector<CloudTile> cut_into_tiles(const Cloud& cloud, const Tiling& tiling) {
  std::map<TileKey, CloudTile> tiles;
  for (auto& [key, batch] : cut_batch(cloud.held(), tiling)) {
    tiles[key].held = std::make_shared<PointBatch>(std::move(batch));
  }
  if (const std::shared_ptr<Workspace>& workspace = cloud.workspace()) {
    std::vector<File> files(cloud.parts().size());
    for (File& file : files) file = workspace->new_file();
    workspace->run(
        files.size(),
        [&](std::size_t i) {
          return CutPart{cloud.parts()[i].slice, files[i], tiling};
        },
        [&](std::size_t i, const std::vector<TileRun>& runs) {
          Slice slice{files[i], 0, cloud.parts()[i].slice.has_noise};
          for (const TileRun& run : runs) slice.total += run.count;
          for (const TileRun& run : runs) {
            slice.count = run.count;
            tiles[run.key].slices.push_back(slice);
            slice.first += run.count;
          }
        });
  }
  std::vector<CloudTile> all;
  for (auto& [key, tile] : tiles) {
    tile.key = key;
    all.push_back(std::move(tile));
  }
  return all;
}

std::vector<CloudTile> view_as_tiles(const Cloud& cloud, const Tiling& tiling) {
  if (cloud.workspace() || cloud.size() > UINT32_MAX) return cut_into_tiles(cloud, tiling);
  using Places = std::vector<std::uint32_t>;
  std::map<TileKey, Places> places;
  deal_out(cloud.held(), tiling, places, [](Places& own, std::size_t i) { own.push_back(i); });
  std::vector<CloudTile> tiles;
  tiles.reserve(places.size());
  for (auto& [key, own] : places)
    tiles.push_back({key, {}, {}, std::make_shared<Places>(std::move(own)), &cloud.held()});
  return tiles;
}

void PointKeeper::add(const PointBatch& batch, std::span<const std::uint8_t> is_kept) {
  if (held_.points.empty()) held_.points.reserve(std::ranges::count(is_kept, 1));
  for (std::size_t i = 0; i < is_kept.size(); ++i) {
    if (is_kept[i] != 0) held_.push_back(batch, i);
  }
  if (writer_) writer_->add(std::exchange(held_, {}));
}

KeptPoints PointKeeper::finish() {
  return {std::move(held_), writer_ ? writer_->finish() : std::vector<Part>()};
}

}  // namespace nlpum::plugin
