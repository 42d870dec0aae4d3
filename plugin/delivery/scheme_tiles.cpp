// SPDX-License-Identifier: MIT
#include "delivery/scheme_tiles.hpp"

#include <cmath>
#include <set>

#include "delivery/source_tiles.hpp"
#include "delivery/square_tiles.hpp"
#include "layout/cutline.hpp"
#include "support/paths.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

std::vector<Area> read_scheme(const std::string& path, const std::string& crs_wkt) {
  constexpr int kPiecesOfTile = 16;
  return read_areas("-tiles", path, crs_wkt, kPiecesOfTile);
}

/// The values of the field that is likeliest to name the tiles, or none if no field tells them
/// apart.
std::vector<std::string> names_in_fields(const std::vector<Area>& areas) {
  std::vector<std::string> best;
  int best_rank = 0;
  for (std::size_t field = 0; field < areas[0].fields.size(); ++field) {
    const auto& [title, first, is_text] = areas[0].fields[field];
    const auto says = [&, &title = title](const char* word) {
      return lower_case(title).find(word) != std::string::npos;
    };
    const int rank = (says("name") ? 4 : 0) + (says("tile") ? 2 : 0) + (is_text ? 1 : 0);
    // A CSV file keeps its geometry as a field too.
    if (rank <= best_rank || first.find("POLYGON") != std::string::npos) continue;
    std::vector<std::string> names;
    for (const Area& area : areas) {
      std::string value = field < area.fields.size() ? area.fields[field].value : "";
      // A sheet may be called 12/4, but a file is named without its folder.
      if (extension_of(value).empty()) std::ranges::replace(value, '/', '_');
      names.push_back(tile_name_from(value));
    }
    const std::set<std::string> distinct(names.begin(), names.end());
    if (distinct.size() < names.size() || distinct.contains("")) continue;
    best = std::move(names);
    best_rank = rank;
  }
  return best;
}

/// The cells whose centres lie between two edges, which are given in cells.
std::pair<int, int> cells_between(double from, double to) {
  constexpr double kFarthest = 1e9;
  const auto first_after = [&](double edge) {
    return static_cast<int>(std::clamp(std::ceil(edge - 0.5), -kFarthest, kFarthest));
  };
  return {first_after(from), first_after(to) - first_after(from)};
}

}  // namespace

void check_scheme(const std::string& path) {
  if (extension_of(path).empty() && !file_exists(path) && path.find(':') == std::string::npos) {
    throw std::invalid_argument("-tiles: there is no file " + path +
                                "; give a size, the word sources, or a file of polygons");
  }
  read_scheme(path, "");
}

std::vector<Tile> scheme_tiles(const std::string& path, const Layout& layout,
                               const CoveredArea& area) {
  const Grid& grid = layout.grid;
  std::vector<Area> polygons = read_scheme(path, layout.crs_wkt);
  const std::vector<std::string> names = names_in_fields(polygons);
  std::vector<Tile> tiles;
  std::set<std::string> taken;
  for (std::size_t i = 0; i < polygons.size(); ++i) {
    const adaptive::Box box = adaptive::measure(joined(polygons[i].rings), 1).box;
    const auto [column, columns] = cells_between((box.x.low - grid.x_origin) / grid.x_step,
                                                 (box.x.high - grid.x_origin) / grid.x_step);
    const auto [row, rows] = cells_between((box.y.high - grid.y_origin) / grid.y_step,
                                           (box.y.low - grid.y_origin) / grid.y_step);
    const Window window{column, row, columns, rows};
    if (!has_cells(part_within(window, grid)) || !area.meets(box)) continue;
    Tile& tile = tiles.emplace_back(tile_at(grid, window, ""));
    tile.rings = std::move(polygons[i].rings);
    tile.name = names.empty() ? corner_name({tile.corner.x, box_of(tile, grid).y.low}) : names[i];
    if (taken.insert(tile.name).second) continue;
    throw std::invalid_argument("-tiles " + path + " has two polygons with the corner " +
                                tile.name + "; give each a name of its own in a field called name");
  }
  return tiles;
}

}  // namespace nlpum::plugin
