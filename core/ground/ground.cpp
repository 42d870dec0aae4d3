// SPDX-License-Identifier: MIT
#include "ground/ground.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "base/extent.hpp"
#include "ground/ceiling.hpp"
#include "ground/constants.hpp"
#include "ground/densify.hpp"
#include "ground/local_plane.hpp"
#include "ground/low_outliers.hpp"
#include "ground/objects.hpp"
#include "ground/underpasses.hpp"

namespace nlpum::ground {
namespace {

using adaptive::Box;

/// How far beyond the tile each step looks. Only the first must see a whole roof.
constexpr double kObjectMargin = 160;
constexpr double kDensifyMargin = 64;
constexpr double kTestMargin = 16;
/// The empty cells around a raster, which Outlines needs.
constexpr int kRim = kEdgeReach + 2;

bool is_lower(const Point& a, const Point& b) {
  return std::tie(a.z, a.x, a.y) < std::tie(b.z, b.x, b.y);
}

bool is_near_tile(double x, double y, double margin) {
  return std::min(x, y) >= -margin && std::max(x, y) < kTileSide + margin;
}

Box box_of(std::span<const Point> points) { return adaptive::measure(points, 1).box; }

Sample sample_of(const Point& point, const Point& corner) {
  // The range of z is cut so that no sum of squares overflows.
  return {static_cast<float>(point.x - corner.x), static_cast<float>(point.y - corner.y),
          static_cast<float>(std::clamp(point.z - corner.z, -1e9, 1e9))};
}

/// Where a raster lies. Its cells are aligned with the tile's corner.
struct Frame {
  Point corner;
  double cell = 1;
  int columns = 0;
  int rows = 0;

  Frame(const Box& box, double cell_size) : cell(cell_size) {
    corner = {(std::floor(box.x.low / cell) - kRim) * cell,
              (std::floor(box.y.low / cell) - kRim) * cell, 0};
    columns = static_cast<int>((box.x.high - corner.x) / cell) + 1 + kRim;
    rows = static_cast<int>((box.y.high - corner.y) / cell) + 1 + kRim;
  }

  [[nodiscard]] int cell_of(const Point& point) const {
    return static_cast<int>((point.y - corner.y) / cell) * columns +
           static_cast<int>((point.x - corner.x) / cell);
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

/// Positions in the raster count from `corner`.
LowestPoints lowest_points(std::span<const Point> points, double cell, Point& corner) {
  Frame frame(box_of(points), cell);
  const std::vector<int> sources = lowest_in_cells(points, frame);
  // Heights count from their median, so that floats hold them well.
  std::vector<double> heights;
  for (std::size_t i = 0, seen = 0; i < sources.size(); ++i) {
    if (sources[i] >= 0 && seen++ % 64 == 0) heights.push_back(points[sources[i]].z);
  }
  const auto middle = heights.begin() + std::ssize(heights) / 2;
  std::nth_element(heights.begin(), middle, heights.end());
  corner = {frame.corner.x, frame.corner.y, *middle};
  LowestPoints lowest{frame.columns, frame.rows, static_cast<float>(cell),
                      std::vector<Sample>(sources.size())};
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (sources[i] >= 0) lowest.samples[i] = sample_of(points[sources[i]], corner);
  }
  return lowest;
}

/// Keeps the cells within a margin of the tile.
void crop(TileGround& found, double margin) {
  const LowestPoints& lowest = found.labels.lowest;
  const auto cells_to = [&](double position, double corner, int most) {
    return static_cast<int>(std::clamp((position - corner) / lowest.cell, 0.0, 1.0 * most));
  };
  const auto offset_of = [&](double position) {
    return Offset{cells_to(position, found.corner.x, lowest.columns),
                  cells_to(position, found.corner.y, lowest.rows)};
  };
  const Offset first = offset_of(-margin);
  const Offset end = offset_of(kTileSide + margin);
  found.corner.x += static_cast<float>(first.across) * lowest.cell;
  found.corner.y += static_cast<float>(first.up) * lowest.cell;
  found.labels = found.labels.part(first, end);
}

/// The smallest cell, from 1 m on, of which most hold a point where there are points at all. It
/// is 0 if they are too far apart for any.
double cell_size_for(std::span<const Point> points) {
  const Box box = box_of(points);
  const auto occupied = [&](double cell) {
    const Frame frame(box, cell);
    std::vector<bool> is_filled(static_cast<std::size_t>(frame.columns) * frame.rows);
    for (const Point& point : points) is_filled[frame.cell_of(point)] = true;
    return static_cast<double>(std::count(is_filled.begin(), is_filled.end(), true));
  };
  // Sizes grow by half octaves, and the last step is interpolated, so that none is preferred.
  std::array<double, 13> counts{};
  const auto size_at = [](double step) { return std::exp2(step / 2); };
  const auto count_at = [&](int step) {
    if (counts[step] == 0) counts[step] = occupied(size_at(step));
    return counts[step];
  };
  double before = 0;
  for (int step = 0; step + 2 < std::ssize(counts); ++step) {
    // In a small plot, the cells on the edge would decide.
    if (box.side() <= kFewestCells * size_at(step)) return size_at(step);
    const double share = count_at(step) / (4 * count_at(step + 2));
    if (share >= kLeastOccupancy)
      return step == 0 ? 1 : size_at(step - (share - kLeastOccupancy) / (share - before));
    before = share;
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
    if (is_near_tile(moved.x, moved.y, kObjectMargin)) near.push_back(moved);
  }
}

TileGround find_ground(std::vector<Point> points, int threads) {
  if (points.empty()) return {};
  const double cell = cell_size_for(points);
  if (cell == 0) return {{}, {}, {}, true};
  TileGround found;
  Labels& labels = found.labels;
  labels.lowest = lowest_points(std::exchange(points, {}), cell, found.corner);
  labels.lowest.threads = threads;

  labels.ground = without_low_outliers(labels.lowest);
  if (std::ranges::count(labels.ground, 1) == 0) return {};
  remove_objects(labels);
  crop(found, std::max(kDensifyMargin, 8 * cell));
  if (std::ranges::count(labels.ground, 1) == 0) return {};
  remove_bumps(labels);
  densify(labels);
  for (const Sample& sample : open_underpasses(labels)) {
    const Point point{found.corner.x + sample.x, found.corner.y + sample.y,
                      found.corner.z + sample.z};
    if (is_near_tile(point.x, point.y, 0)) found.roads.push_back(point);
  }
  crop(found, std::max(kTestMargin, 4 * cell));
  return std::ranges::count(labels.ground, 1) == 0 ? TileGround() : found;
}

struct GroundTest::Raster {
  explicit Raster(TileGround found)
      : corner(found.corner),
        labels(std::move(found.labels)),
        nearest(labels.lowest, labels.ground),
        ceiling(labels.lowest, nearest) {}

  Point corner;
  Labels labels;
  Voronoi nearest;
  Ceiling ceiling;
};

GroundTest::GroundTest(TileGround ground) : is_too_sparse_(ground.is_too_sparse) {
  if (!ground.labels.ground.empty()) raster_ = std::make_shared<Raster>(std::move(ground));
}

bool GroundTest::is_ground(const Point& point) const {
  if (!raster_) return is_too_sparse_;
  const auto& [corner, labels, nearest, ceiling] = *raster_;
  const LowestPoints& lowest = labels.lowest;
  const Sample sample = sample_of(point, corner);
  const int column = lowest.column_near(sample.x);
  const int row = lowest.row_near(sample.y);
  const int cell = lowest.index(column, row);
  if (labels.roofs[cell] != 0 || ceiling.is_above(column, row, sample.z)) return false;
  const Sample& other = lowest.samples[nearest[cell]];
  // A dense cloud can spare points that stand a little high. One on the foot of a wall or in a
  // hedge would lift the whole gap behind it.
  const float dense = lowest.dense_factor();
  const float factor =
      labels.leniency(cell) * dense * (labels.is_beside_object(column, row) ? dense : 1);
  // Most points are level with the ground beside them, and need no plane.
  if (std::abs(other.z - sample.z) < kSmoothStep * std::min(factor, 1.0F) &&
      other.distance(sample) < lowest.cell)
    return true;
  const Tolerance tolerance{kSmoothStep, kGentleSlope, kPointRoughness, kGrowSteepness};
  return Surroundings(lowest, nearest, sample, 1, Voronoi::kNone).admit(tolerance, factor);
}

}  // namespace nlpum::ground
