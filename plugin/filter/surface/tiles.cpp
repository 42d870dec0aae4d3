// SPDX-License-Identifier: MIT
#include "filter/surface/tiles.hpp"

#include "support/threads.hpp"

namespace nlpum::plugin {
namespace {

using IndicesByTile = std::map<TileKey, std::vector<BatchIndices>>;

/// The places of some of a batch's points, in each tile that they belong to.
std::map<TileKey, BatchIndices> deal_out(const PointBatch& batch, std::size_t first,
                                         std::size_t count, const Tiling& tiling) {
  std::map<TileKey, BatchIndices> tiles;
  constexpr std::size_t kSide = 16;
  std::array<std::pair<const TileKey, BatchIndices>*, kSide * kSide> recent{};
  std::size_t site = 0;
  for (std::uint32_t i = 0; i < count; ++i) {
    const Point& point = batch.points[first + i];
    site = tiling.site_of(point, site);
    const Point at = tiling.sites[site].frame(point);
    const auto index = [&](double position) {
      return static_cast<std::int64_t>(tiling.tile_at(position));
    };
    const std::int64_t west = index(at.x - tiling.overlap);
    const std::int64_t east = std::min(index(at.x + tiling.overlap), west + 1);
    const std::int64_t south = index(at.y - tiling.overlap);
    const std::int64_t north = std::min(index(at.y + tiling.overlap), south + 1);
    for (std::int64_t row = south; row <= north; ++row) {
      for (std::int64_t column = west; column <= east; ++column) {
        const TileKey key{static_cast<double>(column), static_cast<double>(row),
                          static_cast<double>(site)};
        auto*& tile = recent[static_cast<std::size_t>(row) % kSide * kSide +
                             static_cast<std::size_t>(column) % kSide];
        if (tile == nullptr || tile->first != key)
          tile = &*tiles.try_emplace(key, BatchIndices{first, {}}).first;
        tile->second.offsets.push_back(i);
      }
    }
  }
  for (auto& [key, places] : tiles) places.offsets.shrink_to_fit();
  return tiles;
}

IndicesByTile places_by_tile(const PointBatch& batch, const Tiling& tiling, int threads) {
  constexpr std::size_t kShare = 1 << 18;
  std::vector<std::map<TileKey, BatchIndices>> shares(batch.points.size() / kShare + 1);
  parallel_chunks(batch.points.size(), kShare, threads, [&](std::size_t first, std::size_t count) {
    shares[first / kShare] = deal_out(batch, first, count, tiling);
  });
  IndicesByTile tiles;
  for (std::map<TileKey, BatchIndices>& share : shares) {
    for (auto& [key, places] : share) tiles[key].push_back(std::move(places));
  }
  return tiles;
}

std::map<TileKey, PointBatch> cut_batch(const PointBatch& batch, const Tiling& tiling,
                                        int threads) {
  std::map<TileKey, PointBatch> tiles;
  std::vector<std::pair<PointBatch*, std::vector<BatchIndices>>> work;
  for (auto& [key, lists] : places_by_tile(batch, tiling, threads))
    work.emplace_back(&tiles[key], std::move(lists));
  parallel_for(work.size(), threads, [&](std::size_t i) {
    const std::vector<BatchIndices> lists = std::move(work[i].second);
    std::size_t count = 0;
    for (const BatchIndices& places : lists) count += places.offsets.size();
    work[i].first->points.reserve(count);
    for (const BatchIndices& places : lists) {
      for (const std::uint32_t offset : places.offsets)
        work[i].first->push_back(batch, places.first + offset);
    }
  });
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

  std::vector<TileRun> operator()(int threads) const {
    const std::map<TileKey, PointBatch> tiles = cut_batch(load(from), tiling, team_size(threads));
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
  for (auto& [key, batch] : cut_batch(cloud.held(), tiling, team_size(cloud.threads()))) {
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
  if (cloud.workspace()) return cut_into_tiles(cloud, tiling);
  std::vector<CloudTile> tiles;
  for (auto& [key, own] : places_by_tile(cloud.held(), tiling, team_size(cloud.threads())))
    tiles.push_back(
        {key, {}, {}, std::make_shared<std::vector<BatchIndices>>(std::move(own)), &cloud.held()});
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
