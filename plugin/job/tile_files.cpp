// SPDX-License-Identifier: MIT
#include "job/tile_files.hpp"

#include <array>
#include <cmath>
#include <mutex>
#include <numeric>

#include "job/in_order.hpp"
#include "job/tile_runs.hpp"
#include "layout/outline.hpp"
#include "support/text.hpp"
#include "write/cells.hpp"
#include "write/commit.hpp"
#include "write/raster_format.hpp"

namespace nlpum::plugin {
namespace {

/// The blocks of a tile, as windows in its own cells.
TileRuns blocks_of(const Tile& tile) { return {grid_of(tile, {}), 1}; }

Window in_raster(const Window& block, const Tile& tile) {
  return {tile.window.column + block.column, tile.window.row + block.row, block.columns,
          block.rows};
}

/// Warnings that differ only in a tile's name or in a number are of one kind.
void add_new_kinds(const std::vector<std::string>& warnings, std::vector<std::string>& to) {
  const auto kind_of = [](const std::string& warning) {
    std::vector<std::string> words = split(warning, ' ');
    std::erase_if(words, [](const std::string& word) {
      return word.find_first_of("/0123456789") != std::string::npos;
    });
    return words;
  };
  for (const std::string& warning : warnings) {
    if (std::ranges::count(to, kind_of(warning), kind_of) == 0) to.push_back(warning);
  }
}

/// The file of one tile and surface. It is begun only when a cell is not blank.
class TileWriter {
 public:
  TileWriter(const TileSource& source, GDALDriverH driver, const Tile& tile, std::size_t surface)
      : source_(source), driver_(driver), tile_(tile), surface_(surface) {}

  /// The blocks must come in order.
  void write(std::size_t block, const BandCells& cells) {
    const int bands = source_.shapes[surface_].bands;
    const auto of = [&](int band) -> auto& { return cells[source_.band_of(surface_, band)]; };
    for (int band = 0; band < bands && !writer_; ++band) {
      if (!of(band).empty()) begin(block);
    }
    for (int band = 0; band < bands && writer_; ++band) put(block, band, of(band));
  }

  /// Returns whether there is a file, and widens the ranges of its bands.
  bool finish(std::vector<adaptive::Range>& ranges) {
    if (!writer_) return false;
    watch_->warn_if_seen();
    writer_->finish();
    commit_together(std::array<const Staging*, 1>{staging_.get()}, source_.kept);
    for (std::size_t band = 0; band < writer_->ranges().size(); ++band)
      ranges[source_.band_of(surface_, band)].add(writer_->ranges()[band]);
    return true;
  }

 private:
  void begin(std::size_t blank_blocks) {
    RasterShape shape = source_.shapes[surface_];
    shape.grid = grid_of(tile_, shape.grid);
    staging_ = std::make_unique<Staging>(source_.names.path(surface_, tile_));
    writer_ = std::make_unique<RasterWriter>(driver_, staging_.get(), shape, source_.format);
    watch_ = std::make_unique<CellWatch>(writer_->options());
    for (std::size_t block = 0; block < blank_blocks; ++block) {
      for (int band = 0; band < shape.bands; ++band) put(block, band, {});
    }
  }

  void put(std::size_t block, int band, std::span<const double> cells) {
    const Window window = blocks_of(tile_)[block];
    if (cells.empty()) return writer_->write(band, window, blank_cells(window));
    writer_->write(band, window, cells);
    watch_->look_at(cells);
  }

  const TileSource& source_;
  GDALDriverH driver_;
  const Tile& tile_;
  std::size_t surface_;
  std::unique_ptr<Staging> staging_;
  std::unique_ptr<RasterWriter> writer_;
  std::unique_ptr<CellWatch> watch_;
};

BandCells render_block(const TileSource& source, const BandSet& bands, const Tile& tile,
                       std::size_t block, unsigned kept) {
  const Window window = in_raster(blocks_of(tile)[block], tile);
  std::vector<std::uint8_t> is_inside;
  if (!tile.rings.empty()) {
    const Grid& grid = source.shapes[0].grid;
    const Outline outline(tile.rings);
    std::vector<double> x(window.columns);
    for (int i = 0; i < window.columns; ++i) x[i] = grid.x(window.column + i);
    is_inside.assign(x.size() * window.rows, 1);
    for (int row = 0; row < window.rows; ++row)
      outline.clear_outside(x, grid.y(window.row + row), {&is_inside[row * x.size()], x.size()});
  }
  const bool is_outside = !is_inside.empty() && std::ranges::count(is_inside, 1) == 0;
  std::vector<bool> is_wanted(source.layers.size());
  for (std::size_t i = 0; i < is_wanted.size(); ++i)
    is_wanted[i] = !is_outside && (kept >> i % source.shapes.size() & 1U) == 0;
  BandCells all = bands.render(window, is_wanted);
  for (std::vector<double>& cells : all) {
    for (std::size_t i = 0; i < std::min(cells.size(), is_inside.size()); ++i) {
      if (is_inside[i] == 0) cells[i] = NAN;
    }
    if (are_blank(cells)) cells.clear();
  }
  return all;
}

/// Whether all of a file can be read. If so, its cells widen the ranges.
bool read_ranges(const TileSource& source, const Tile& tile, std::size_t surface,
                 std::vector<adaptive::Range>& ranges) {
  std::vector<adaptive::Range> wider = ranges;
  const RasterShape& shape = source.shapes[surface];
  try {
    for (int band = 0; band < shape.bands; ++band) {
      read_tile_file(source.names.path(surface, tile), tile, shape.grid, band,
                     [&](const Window& /*window*/, std::span<const double> cells) {
                       wider[source.band_of(surface, band)].add(stored_range(cells, source.format));
                       return true;
                     });
    }
  } catch (const std::runtime_error& error) {
    warn(std::string(error.what()) + "; it is made anew");
    return false;
  }
  ranges = std::move(wider);
  return true;
}

}  // namespace

void TileResults::add(const TileResults& next) {
  kept.insert(kept.end(), next.kept.begin(), next.kept.end());
  written.insert(written.end(), next.written.begin(), next.written.end());
  ranges.resize(next.ranges.size());
  for (std::size_t i = 0; i < ranges.size(); ++i) ranges[i].add(next.ranges[i]);
  add_new_kinds(next.warnings, warnings);
}

void read_tile_file(const std::string& path, const Tile& tile, const Grid& grid, int band,
                    const TileSink& sink) {
  const std::string failure = "cannot read " + path;
  const ErrorTrap trap;
  const Dataset file(GDALOpen(path.c_str(), GA_ReadOnly));
  trap.check(failure, file != nullptr && GDALGetRasterCount(file.get()) > band);
  GDALRasterBandH source = GDALGetRasterBand(file.get(), band + 1);
  const TileRuns blocks = blocks_of(tile);
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    const Window part = part_within(in_raster(blocks[i], tile), grid);
    if (!has_cells(part)) continue;
    std::vector<double> cells = blank_cells(part);
    trap.check(failure,
               GDALRasterIO(source, GF_Read, part.column - tile.window.column,
                            part.row - tile.window.row, part.columns, part.rows, cells.data(),
                            part.columns, part.rows, GDT_Float64, 0, 0) == CE_None);
    sink(part, cells);
  }
}

TileResults write_tile_files(const TileSource& source, std::span<const Tile> tiles,
                             std::span<const std::uint8_t> done, int threads,
                             const Progress& progress) {
  GDALDriverH driver = find_driver(source.driver, "");
  const std::size_t surfaces = source.shapes.size();
  const std::size_t bands = source.layers.size() * source.kinds.size();
  TileResults results{{done.begin(), done.end()}, std::vector<std::uint8_t>(tiles.size()), {}, {}};
  results.ranges.resize(bands);
  std::mutex mutex;
  // Only the caller's thread has the caller's error handler.
  const auto gather = [&](const auto& step) {
    TileResults own{{}, {}, std::vector<adaptive::Range>(bands), {}};
    {
      const WarningCatcher catcher(own.warnings);
      step(own.ranges);
    }
    const std::lock_guard lock(mutex);
    results.add(own);
  };

  std::vector<std::size_t> block_counts(tiles.size());
  parallel_for(tiles.size(), threads, [&](std::size_t i) {
    for (std::size_t surface = 0; surface < surfaces; ++surface) {
      if ((done[i] >> surface & 1U) == 0) continue;
      gather([&](auto& ranges) {
        if (!read_ranges(source, tiles[i], surface, ranges)) results.kept[i] ^= 1U << surface;
      });
    }
    if (results.kept[i] + 1U < 1U << surfaces) block_counts[i] = blocks_of(tiles[i]).size();
  });
  const std::size_t total = std::reduce(block_counts.begin(), block_counts.end());
  if (total == 0) return results;

  const BandSet band_set(source.layers, source.kinds, source.shapes[0].grid);
  std::vector<std::vector<TileWriter>> writers(tiles.size());
  double blocks_written = 0;
  make_and_take_in_order(
      block_counts, threads,
      [&](std::size_t i, std::size_t block) {
        return render_block(source, band_set, tiles[i], block, results.kept[i]);
      },
      [&](std::size_t i, std::size_t block, const BandCells& cells) {
        gather([&](auto& ranges) {
          std::vector<TileWriter>& files = writers[i];
          while (files.size() < surfaces)
            files.emplace_back(source, driver, tiles[i], files.size());
          for (TileWriter& file : files) file.write(block, cells);
          if (block + 1 < block_counts[i]) return;
          for (std::size_t surface = 0; surface < surfaces; ++surface)
            results.written[i] |= files[surface].finish(ranges) ? 1U << surface : 0;
          files = std::vector<TileWriter>();
        });
        const std::lock_guard lock(mutex);
        report(progress, ++blocks_written / static_cast<double>(total));
      });
  return results;
}

}  // namespace nlpum::plugin
