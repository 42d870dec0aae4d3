// SPDX-License-Identifier: MIT
#include "delivery/source_tiles.hpp"

#include <cpl_conv.h>

#include <array>
#include <cctype>
#include <cmath>
#include <map>
#include <stdexcept>

#include "read/tiles/tile_set.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

using adaptive::Range;
/// A box in columns and rows.
using CellBox = std::array<Range, 2>;

/// The multiple of the greatest of 1, 2 and 5 times a power of ten that has one in the range.
double roundest_in(const Range& range, double finest) {
  for (double power = std::pow(10, std::ceil(std::log10(range.farthest(0) + finest)));
       5 * power >= finest; power /= 10) {
    for (const double step : {5 * power, 2 * power, power}) {
      const double multiple = std::ceil(range.low / step) * step;
      if (multiple <= range.high) return multiple;
    }
  }
  return range.middle();
}

/// Moves the sides that face each other along one axis to the same edge of a cell.
void close_gaps(std::vector<CellBox>& boxes, int axis, double origin, double step) {
  const std::vector<CellBox> before = boxes;
  for (std::size_t i = 0; i < before.size(); ++i) {
    const Range& own = before[i][axis];
    const Range& across = before[i][1 - axis];
    std::vector<std::size_t> facing;
    double nearest_end = HUGE_VAL;
    for (std::size_t j = 0; j < before.size(); ++j) {
      const Range& other = before[j][axis];
      const Range& beside = before[j][1 - axis];
      // A gap as wide as a tile is a tile that is missing.
      if (j == i || other.low < own.high || beside.high <= across.low ||
          beside.low >= across.high ||
          other.low - own.high >= std::max(own.length(), other.length()))
        continue;
      facing.push_back(j);
      nearest_end = std::min(nearest_end, other.high);
    }
    for (const std::size_t j : facing) {
      if (before[j][axis].low >= nearest_end) continue;
      Range gap;
      for (const double end : {own.high, before[j][axis].low}) gap.add(origin + end * step);
      const double cut = std::round((roundest_in(gap, std::abs(step)) - origin) / step);
      boxes[i][axis].add(cut);
      boxes[j][axis].add(cut);
    }
  }
}

}  // namespace

std::string tile_name_from(const std::string& path) {
  std::string name = CPLGetFilename(path.substr(0, path.find('?')).c_str());
  // Twice, for .copc.laz and .xyz.gz. A dot before a digit is part of a number.
  for (int i = 0; i < 2; ++i) {
    const std::string extension = extension_of(name);
    if (!extension.empty() && extension.size() <= 4 &&
        std::ranges::all_of(extension, [](unsigned char c) { return std::isalpha(c) != 0; }))
      name.resize(name.size() - extension.size() - 1);
  }
  std::ranges::replace_if(
      name,
      [](unsigned char c) {
        return c < ' ' ||
               std::string_view("<>:\"|*").find(static_cast<char>(c)) != std::string_view::npos;
      },
      '_');
  return name;
}

void check_source_names(const Request& request) {
  std::map<std::string, std::string> paths;
  for (const std::string& source : request.sources()) {
    for (const SourceTile& tile : tiles_of(source, request.read)) {
      const auto [first, is_new] = paths.emplace(tile_name_from(tile.path), tile.path);
      if (is_new) continue;
      throw std::invalid_argument("-tiles sources: " + first->second + " and " + tile.path +
                                  " would give their tiles one name; rename one, or give a size");
    }
  }
}

std::vector<Tile> source_tiles(std::span<const SourceExtent> sources, const Grid& grid) {
  // A point on the edge of a cell must not add the next one.
  const auto cells_of = [](double from, double to) {
    constexpr double kFraction = 1e6;
    return Range{std::round(from * kFraction) / kFraction, std::round(to * kFraction) / kFraction};
  };
  std::vector<CellBox> boxes;
  for (const auto& [path, box] : sources) {
    boxes.push_back({cells_of((box.x.low - grid.x_origin) / grid.x_step,
                              (box.x.high - grid.x_origin) / grid.x_step),
                     cells_of((box.y.high - grid.y_origin) / grid.y_step,
                              (box.y.low - grid.y_origin) / grid.y_step)});
  }
  close_gaps(boxes, 0, grid.x_origin, grid.x_step);
  close_gaps(boxes, 1, grid.y_origin, grid.y_step);
  std::vector<Tile> tiles;
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    const auto edge = [](double at, int cells) {
      return static_cast<int>(std::clamp<double>(at, 0, cells));
    };
    const auto& [x, y] = boxes[i];
    const int column = edge(std::floor(x.low), grid.columns);
    const int row = edge(std::floor(y.low), grid.rows);
    const Window window{
        column, row,
        edge(std::max(std::ceil(x.high), std::floor(x.low) + 1), grid.columns) - column,
        edge(std::max(std::ceil(y.high), std::floor(y.low) + 1), grid.rows) - row};
    if (has_cells(window)) tiles.push_back(tile_at(grid, window, tile_name_from(sources[i].path)));
  }
  return tiles;
}

}  // namespace nlpum::plugin
