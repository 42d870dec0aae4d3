// SPDX-License-Identifier: MIT
#include "ground/ground.hpp"

#include <algorithm>
#include <tuple>

#include "base/extent.hpp"
#include "ground/bridges.hpp"
#include "ground/constants.hpp"
#include "ground/densify.hpp"
#include "ground/local_plane.hpp"
#include "ground/segments.hpp"

namespace nlpum::ground {
namespace {

using adaptive::Box;

/// How far beyond the tile each step looks. Only the first must see a whole roof.
constexpr double kSegmentMargin = 256;
constexpr double kDensifyMargin = 48;
constexpr double kTestMargin = 16;

bool is_lower(const Point& a, const Point& b) {
  return std::tie(a.z, a.x, a.y) < std::tie(b.z, b.x, b.y);
}

bool is_near_tile(double x, double y, double margin) {
  return std::min(x, y) >= -margin && std::max(x, y) < kTileSide + margin;
}

Box box_of(std::span<const Point> points) { return adaptive::measure(points, 1).box; }

/// Where a raster lies. Its cells are aligned with the tile's corner.
struct Frame {
  Point corner;
  double cell = 1;
  int columns = 0;
  int rows = 0;

  Frame(const Box& box, double cell_size) : cell(cell_size) {
    corner = {std::floor(box.x.low / cell) * cell, std::floor(box.y.low / cell) * cell, 0};
    columns = static_cast<int>((box.x.high - corner.x) / cell) + 1;
    rows = static_cast<int>((box.y.high - corner.y) / cell) + 1;
  }

  [[nodiscard]] int cell_of(const Point& point) const {
    return static_cast<int>((point.y - corner.y) / cell) * columns +
           static_cast<int>((point.x - corner.x) / cell);
  }
  [[nodiscard]] Sample sample(const Point& point) const {
    // The range of z is cut so that no sum of squares overflows.
    return {static_cast<float>(point.x - corner.x), static_cast<float>(point.y - corner.y),
            static_cast<float>(std::clamp(point.z - corner.z, -1e9, 1e9))};
  }
};

/// The index of each cell's lowest point, or -1 where it has none.
std::vector<int> lowest_in_cells(std::span<const Point> points, const Frame& frame) {
  std::vector<int> sources(static_cast<std::size_t>(frame.columns) * frame.rows, -1);
  for (int i = 0; i < static_cast<int>(points.size()); ++i) {
    int& source = sources[frame.cell_of(points[i])];
    if (source < 0 || is_lower(points[i], points[source])) source = i;
  }
  return sources;
}

/// A raster of the lowest of some points, which remembers which they were.
struct Window {
  Window(std::span<const Point> points, double cell)
      : frame(box_of(points), cell), sources(lowest_in_cells(points, frame)) {
    // Heights count from their median, so that floats hold them well.
    std::vector<double> heights;
    for (std::size_t i = 0, seen = 0; i < sources.size(); ++i) {
      if (sources[i] >= 0 && seen++ % 64 == 0) heights.push_back(points[sources[i]].z);
    }
    const auto middle = heights.begin() + std::ssize(heights) / 2;
    std::nth_element(heights.begin(), middle, heights.end());
    frame.corner.z = *middle;
    lowest = {frame.columns, frame.rows, static_cast<float>(cell),
              std::vector<Sample>(sources.size())};
    for (std::size_t i = 0; i < sources.size(); ++i) {
      if (sources[i] >= 0) lowest.samples[i] = frame.sample(points[sources[i]]);
    }
  }

  Frame frame;
  std::vector<int> sources;
  LowestPoints lowest;
};

/// The smallest cell, in whole metres, of which most hold a point where there are points at all. It
/// is 0 if they are too far apart for any.
double cell_size_for(std::span<const Point> points) {
  const Box box = box_of(points);
  const auto occupied = [&](double cell) {
    const Frame frame(box, cell);
    std::vector<bool> is_filled(static_cast<std::size_t>(frame.columns) * frame.rows);
    for (const Point& point : points) is_filled[frame.cell_of(point)] = true;
    return static_cast<double>(std::count(is_filled.begin(), is_filled.end(), true));
  };
  for (const double cell : {1, 2, 3, 4, 6, 8, 12, 16, 24}) {
    // In a small plot, the cells on the edge would decide.
    const Frame frame(box, cell);
    const bool is_small = std::max(frame.columns, frame.rows) <= kFewestCells;
    if (is_small || occupied(cell) >= kLeastOccupancy * 4 * occupied(2 * cell)) return cell;
  }
  return 0;
}

}  // namespace

void CellMinima::add(const Point& point) {
  points_.push_back(point);
  if (points_.size() >= std::size_t{2} * kTileSide * kTileSide) reduce();
}

void CellMinima::reduce() {
  if (points_.empty()) return;
  std::vector<Point> lowest;
  for (const int source : lowest_in_cells(points_, Frame(box_of(points_), 1))) {
    if (source >= 0) lowest.push_back(points_[source]);
  }
  points_.assign(lowest.begin(), lowest.end());
}

std::vector<Point> CellMinima::take() {
  reduce();
  points_.shrink_to_fit();
  return std::move(points_);
}

void add_neighbour(std::span<const Point> minima, int across, int up, std::vector<Point>& near) {
  for (const Point& point : minima) {
    const Point moved{point.x + across * kTileSide, point.y + up * kTileSide, point.z};
    if (is_near_tile(moved.x, moved.y, kSegmentMargin)) near.push_back(moved);
  }
}

TileGround find_ground(std::vector<Point> points) {
  if (points.empty()) return {};
  const double cell = cell_size_for(points);
  if (cell == 0) return {1, {}, {}, true};
  std::vector<Point> near;
  Mask is_seed;
  Mask is_roof;
  {
    const Window wide(points, cell);
    const Seeds seeds = find_seeds(wide.lowest, Trend(wide.lowest), coverage_of(wide.lowest));
    for (std::size_t i = 0; i < wide.sources.size(); ++i) {
      if (wide.sources[i] < 0) continue;
      const Point& point = points[wide.sources[i]];
      if (!is_near_tile(point.x, point.y, std::max(kDensifyMargin, 8 * cell))) continue;
      near.push_back(point);
      is_seed.push_back(seeds.ground[i]);
      is_roof.push_back(seeds.roofs[i]);
    }
  }
  points = {};
  if (near.empty()) return {};

  const Window window(near, cell);
  const LowestPoints& lowest = window.lowest;
  Mask candidates = lowest.filled();
  Mask ground(candidates.size());
  for (int i = 0; i < lowest.size(); ++i)
    ground[i] = candidates[i] != 0 ? is_seed[window.sources[i]] : 0;
  if (std::ranges::count(ground, 1) == 0) return {};
  for (int i = 0; i < lowest.size(); ++i) {
    if (candidates[i] != 0 && is_roof[window.sources[i]] != 0) candidates[i] = 0;
  }
  // Until cliff faces are back among the ground, a deck may be a spur, so it is only taken from the
  // seeds.
  const Trend trend(lowest);
  const Mask coverage = coverage_of(lowest);
  const Mask suspects = find_bridges(lowest, trend, coverage, ground);
  for (int i = 0; i < lowest.size(); ++i) {
    if (suspects[i] != 0) ground[i] = 0;
  }
  remove_bumps(lowest, ground);
  densify(lowest, candidates, std::vector<float>(ground.size(), 1), kGrowRounds, ground);
  const Mask bridges = find_bridges(lowest, trend, coverage, ground);
  for (int i = 0; i < lowest.size(); ++i) {
    if (bridges[i] != 0) ground[i] = candidates[i] = 0;
  }
  const std::vector<float> leniency = leniency_of(lowest, ground);
  densify(lowest, candidates, leniency, kLenientRounds, ground);

  TileGround found{cell, {}, {}};
  for (int i = 0; i < lowest.size(); ++i) {
    if (ground[i] == 0) continue;
    const Point& point = near[window.sources[i]];
    if (!is_near_tile(point.x, point.y, std::max(kTestMargin, 4 * cell))) continue;
    found.points.push_back(point);
    found.leniency.push_back(leniency[i]);
  }
  return found;
}

struct GroundTest::Raster {
  explicit Raster(const TileGround& ground)
      : window(ground.points, ground.cell),
        nearest(window.lowest, window.lowest.filled()),
        leniency(ground.leniency) {}

  Window window;
  Voronoi nearest;
  std::vector<float> leniency;
};

GroundTest::GroundTest(const TileGround& ground)
    : raster_(ground.points.empty() ? nullptr : std::make_shared<Raster>(ground)),
      is_too_sparse_(ground.is_too_sparse) {}

bool GroundTest::is_ground(const Point& point) const {
  if (!raster_) return is_too_sparse_;
  const auto& [window, nearest, leniency] = *raster_;
  const LowestPoints& lowest = window.lowest;
  const Sample sample = window.frame.sample(point);
  const int owner = nearest[lowest.index(lowest.column_near(sample.x), lowest.row_near(sample.y))];
  const Sample& other = lowest.samples[owner];
  // Most points are level with the ground beside them, and need no plane.
  if (std::abs(other.z - sample.z) < kPointStep && other.distance(sample) < lowest.cell)
    return true;
  const Tolerance tolerance{kPointStep, kPointSlope, kPointRoughness, kPointSteepness};
  return Surroundings(lowest, nearest, sample, 1, Voronoi::kNone)
      .admit(tolerance, 1 + kPointLeniency * (leniency[window.sources[owner]] - 1));
}

}  // namespace nlpum::ground
