// SPDX-License-Identifier: MIT
#include "layout/layout.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "filter/cloud_footprint.hpp"
#include "filter/longitudes.hpp"
#include "filter/repeats.hpp"
#include "filter/reproject.hpp"
#include "layout/cutline.hpp"
#include "layout/given_edges.hpp"
#include "layout/grid_layout.hpp"
#include "layout/outline.hpp"
#include "layout/strays.hpp"
#include "read/gdal/dataset_reader.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

/// The step of a square lattice that has as many positions in the same hull, by Pick's theorem:
/// count - 1 = area / step^2 + perimeter / (2 step). It holds for points in a line, too.
double mean_spacing(Cloud& cloud) {
  const std::size_t positions = cloud.size() - merge_repeats(cloud, Duplicates::kMean);
  const Line ring = convex_hull(cloud);
  double area = 0;
  double half_perimeter = 0;
  for (std::size_t i = 1; i < ring.size(); ++i) {
    const Point& a = ring[i - 1];
    const Point& b = ring[i];
    area += (a.x - b.x) * (a.y + b.y - 2 * ring[0].y) / 2;
    half_perimeter += std::hypot(a.x - b.x, a.y - b.y) / 2;
  }
  const auto gaps = static_cast<double>(positions - 1);
  return (half_perimeter + std::sqrt(half_perimeter * half_perimeter + 4 * area * gaps)) /
         (2 * gaps);
}

/// The greatest of 1, 2 and 5 times a power of ten that is not above `size`.
double rounded_down(double size) {
  size *= 1 + 1e-6;  // A lattice's own step must survive rounding errors.
  const int exponent = static_cast<int>(std::floor(std::log10(size)));
  const double power = std::pow(10.0, std::abs(exponent));
  const auto scaled = [&](double digit) { return exponent < 0 ? digit / power : digit * power; };
  return scaled(5) <= size ? scaled(5) : scaled(scaled(2) <= size ? 2 : 1);
}

/// Whether the clouds are in degrees, and can be gridded as such.
bool is_geographic(const std::vector<LayerPoints>& bands, bool crs_is_given) {
  if (!is_in_degrees(bands[0].crs_wkt)) return false;
  for (const LayerPoints& band : bands) {
    const std::optional<Point> stray = first_off_globe(band.cloud);
    if (!stray) continue;
    const std::string fault = "the CRS is in degrees, but x = " + to_text(stray->x) +
                              ", y = " + to_text(stray->y) + " is no longitude and latitude";
    // GeoJSON claims degrees whatever it holds, so only a CRS that the user gave is binding.
    if (crs_is_given) {
      throw std::invalid_argument(fault + "; check the CRS, or swap x and y with -columns");
    }
    warn(fault + ", so distances are taken as planar; give the true CRS with -s_srs");
    return false;
  }
  return true;
}

/// A raster that is the only source keeps its cells, unless others are asked for.
bool keeps_cells(const GridOptions& options, const LayerPoints& band) {
  const auto is_free = [](const AxisOptions& axis) {
    return !axis.edges && axis.cells == 0 && axis.cell_size == 0;
  };
  return band.grid && !options.auto_cell_size && is_free(options.x) && is_free(options.y);
}

void warn_if_metres(const GridOptions& options, const adaptive::Box& points) {
  constexpr double kLeastSuspect = 0.1;  // Few would ask for cells of less than 10 cm.
  constexpr double kFewestCells = 3;
  const double size = std::min(options.x.cell_size, options.y.cell_size);
  if (size < kLeastSuspect || points.side() >= kFewestCells * size || points.side() == 0) return;
  warn("-tr " + to_text(size) + " is in degrees here, and the points span only " +
       CPLSPrintf("%.3g", points.side()) +
       "; for cells in metres, give -t_srs with a projected CRS");
}

/// Lets `change` move the vertices of the footprint, and of all the water that was found.
template <class Change>
void change_rings(LayerPoints& band, const Change& change) {
  std::vector<Line*> rings;
  for (Line& ring : band.footprint.rings) rings.push_back(&ring);
  for (water::Body& body : band.water) {
    for (Line& ring : body.rings) rings.push_back(&ring);
  }
  PointBatch vertices;
  for (const Line* ring : rings)
    vertices.points.insert(vertices.points.end(), ring->begin(), ring->end());
  if (vertices.points.empty()) return;
  change(vertices);
  auto moved = vertices.points.begin();
  for (Line* ring : rings) {
    for (Point& vertex : *ring) vertex = *moved++;
  }
}

void reproject_rings(LayerPoints& band, const std::string& source, const std::string& wkt) {
  footprint::Footprint& outline = band.footprint;
  const double before = outline.perimeter();
  change_rings(band, [&](PointBatch& vertices) { reproject(source, band.crs_wkt, wkt, vertices); });
  outline.aspect = aspect_of(adaptive::measure(joined(outline.rings), 1).box, is_in_degrees(wkt));
  outline.margin *= before > 0 ? outline.perimeter() / before : 0;
}

/// Moves the extents of the sources with their points.
void reproject_extents(LayerPoints& band, const std::string& wkt) {
  std::vector<Rectangle> boxes;
  for (const auto& [path, box] : band.sources)
    boxes.push_back({box.x.low, box.y.low, box.x.high, box.y.high});
  auto source = band.sources.begin();
  for (const Rectangle& box : reproject_boxes(band.crs_wkt, wkt, boxes))
    source++->box = {{box.x_min, box.x_max}, {box.y_min, box.y_max}};
}

/// The grid of -like. The points move into its CRS, or take it on if they have none.
Grid copy_grid(const LayoutOptions& options, std::vector<LayerPoints>& bands) {
  const std::string name = "-like " + options.grid.like;
  const Dataset raster = open_raster(options.grid.like);
  if (!raster) throw std::runtime_error("cannot open " + name + "; give a raster");
  std::array<double, 6> to_map{};
  if (GDALGetGeoTransform(raster.get(), to_map.data()) != CE_None || to_map[2] != 0 ||
      to_map[4] != 0 || !std::isnormal(to_map[1]) || !std::isnormal(to_map[5])) {
    throw std::runtime_error(name + " is rotated or has no geotransform; run gdalwarp on it first");
  }
  const std::string wkt = source_crs(GDALGetSpatialRef(raster.get()));
  if (!wkt.empty() && !options.crs_is_label) {
    const std::string& source = options.source;
    for (LayerPoints& band : bands) {
      if (!band.crs_wkt.empty() && band.crs_wkt != wkt) {
        const Reprojection move{source, band.crs_wkt, wkt, options.skip_failures};
        ReprojectionStats moved;
        for (const ReprojectionStats& batch : band.cloud.change(move)) moved.add(batch);
        moved.publish(source, band.notes);
        if (band.base.size() > 0) band.base.change(move);
        reproject_rings(band, source, wkt);
        reproject_extents(band, wkt);
        band.box.reset();
      }
      if (band.cloud.size() == 0) {
        throw std::runtime_error(
            join({source, "has no point in the CRS of", name + "; check -s_srs"}, " "));
      }
      const Units theirs = vertical_units(wkt);
      if (theirs.z_metres > 0 && band.units.z_metres > 0 &&
          !is_same_length(theirs.z_metres, band.units.z_metres)) {
        warn(join({name, "has heights in", theirs.z_name + ", but those of", source,
                   "keep their own unit; to convert them, give -z_multiply",
                   to_text(band.units.z_metres / theirs.z_metres)},
                  " "));
      }
      band.crs_wkt = with_vertical_unit(wkt, band.units);
    }
  }
  return {to_map[0],
          to_map[3],
          to_map[1],
          to_map[5],
          GDALGetRasterXSize(raster.get()),
          GDALGetRasterYSize(raster.get())};
}

/// Fills in the cell size of -tr auto, if that was asked for, and notes it.
GridOptions with_cell_size(GridOptions options, LayerPoints& band) {
  if (!options.auto_cell_size) return options;
  const double spacing = mean_spacing(band.cloud);
  if (!std::isnormal(spacing)) {
    throw std::invalid_argument("-tr auto needs points at two positions or more; give the size");
  }
  const double size = rounded_down(spacing / 2);
  options.x.cell_size = size;
  options.y.cell_size = size;
  band.notes.push_back("-tr auto: cells of " + to_text(size) + ", for points about " +
                       CPLSPrintf("%.3g", spacing) + " apart");
  return options;
}

std::vector<Line> footprint_rings(const std::vector<LayerPoints>& bands, const Grid& grid,
                                  bool geographic) {
  std::vector<std::vector<Line>> rings;
  for (const LayerPoints& band : bands) {
    const footprint::Footprint outline = band.footprint.rings.empty()
                                             ? footprint_of(std::array{&band.cloud}, geographic)
                                             : band.footprint;
    rings.push_back(outline.grown(std::abs(grid.x_step) / 2, std::abs(grid.y_step) / 2));
  }
  return joined(rings);
}

}  // namespace

Layout lay_out(const LayoutOptions& options, std::vector<LayerPoints>& bands) {
  const GridOptions asked = with_edges_in(bands[0].crs_wkt, options.grid);
  std::optional<Grid> grid;
  if (!asked.like.empty()) grid = copy_grid(options, bands);
  const std::string& crs_wkt = bands[0].crs_wkt;
  const bool geographic = is_geographic(bands, options.crs_is_given);
  std::vector<Line> cutline;
  if (!options.cutline.empty()) cutline = read_cutline(options.cutline, crs_wkt, geographic);
  if (!grid && keeps_cells(asked, bands[0])) grid = bands[0].grid;
  for (LayerPoints& band : bands) {
    if (geographic) {
      const auto edges = grid ? Edges{grid->x(0), grid->x(grid->columns - 1)} : asked.x.edges;
      const double west = band.cloud.extent().box.x.low;
      join_longitudes(band.cloud, edges);
      const adaptive::Range joined = band.cloud.extent().box.x;
      if (band.base.size() > 0) join_longitudes(band.base, Edges{joined.low, joined.high});
      change_rings(
          band, [&](PointBatch& vertices) { wrap_longitudes(vertices.points, joined.middle()); });
      for (auto& [path, extent] : band.sources) {
        const double turn = 360 * std::round((joined.middle() - extent.x.middle()) / 360);
        extent.x = extent.x.length() > 180
                       ? joined
                       : adaptive::Range{extent.x.low + turn, extent.x.high + turn};
      }
      if (joined.low != west) band.box.reset();
    }
    // All surfaces of one cloud get the same cells.
    const auto box = band.box ? *band.box : band.cloud.extent().box;
    if (!grid && !(asked.x.edges && asked.y.edges)) warn_of_strays(band.cloud);
    if (!grid && geographic) warn_if_metres(asked, box);
    if (!grid) grid = lay_out_grid(with_cell_size(asked, band), box);
    if (asked.is_unused) continue;
    if (asked.x.edges || asked.y.edges || !asked.like.empty()) warn_if_missed(*grid, box);
  }
  const Units& units = bands[0].units;
  Axes axes = axes_of(crs_wkt, units, geographic);
  if (options.z_is_negated) axes.z_is_depth = false;
  // A unit that the source's CRS implied must be named once the raster's implies another.
  const bool names_implied =
      units.z_name.empty() && options.values_are_z && !is_same_length(axes.z_scale, 1);
  const std::string z_unit = names_implied ? units_of_length(units.z_metres).z_name : units.z_name;
  Layout layout{grid.value(), crs_wkt, geographic, std::move(cutline), z_unit, axes};
  if (options.wants_footprint) layout.footprint = footprint_rings(bands, layout.grid, geographic);
  return layout;
}

}  // namespace nlpum::plugin
