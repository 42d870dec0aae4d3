// SPDX-License-Identifier: MIT
// Reduces the cells of a tile to the rims of the wet ones, and the returns among them.
#include <algorithm>

#include "water/find/constants.hpp"
#include "water/find/wet_cells.hpp"

namespace nlpum::water {
namespace {

/// The least-squares plane through a few heights.
class PlaneFit {
 public:
  void add(double x, double y, double z) {
    count_ += 1;
    sum_ = {sum_.x + x, sum_.y + y, sum_.z + z};
    by_x_ = {by_x_.x + x * x, by_x_.y + x * y, by_x_.z + x * z};
    by_y_ = {0, by_y_.y + y * y, by_y_.z + y * z};
  }

  [[nodiscard]] Point gradient() const {
    constexpr double kRidge = 1;  // It keeps the plane level across heights that lie in a line.
    const double xx = by_x_.x - sum_.x * sum_.x / count_ + kRidge;
    const double xy = by_x_.y - sum_.x * sum_.y / count_;
    const double yy = by_y_.y - sum_.y * sum_.y / count_ + kRidge;
    const double xz = by_x_.z - sum_.x * sum_.z / count_;
    const double yz = by_y_.z - sum_.y * sum_.z / count_;
    const double determinant = xx * yy - xy * xy;
    return {(xz * yy - yz * xy) / determinant, (yz * xx - xz * xy) / determinant};
  }

  [[nodiscard]] double at(double x, double y) const {
    const Point slope = gradient();
    return sum_.z / count_ + slope.x * (x - sum_.x / count_) + slope.y * (y - sum_.y / count_);
  }

 private:
  double count_ = 0;
  Point sum_;
  Point by_x_;
  Point by_y_;
};

RimPoint rim_between(const Cells& cells, std::span<const Cover> covers, int wet, int dry) {
  const Point inner = cells.centre(wet);
  const Point outer = cells.centre(dry);
  const Point offset{(inner.x - outer.x) / 2 / cells.side, (inner.y - outer.y) / 2 / cells.side};
  RimPoint rim{
      {(inner.x + outer.x) / 2, (inner.y + outer.y) / 2, NAN}, HUGE_VALF, -HUGE_VALF, -HUGE_VALF};
  rim.cell = static_cast<float>(cells.side);
  rim.spacing = static_cast<float>(cells.spacing);
  PlaneFit plane;
  Point inland;
  Point nearest;
  Point foot{0, 0, HUGE_VAL};
  cells.for_each_within(dry, kBankReach, [&](int i, int across, int up) {
    const auto distance = static_cast<float>(
        std::sqrt(adaptive::square(across - offset.x) + adaptive::square(up - offset.y)));
    if (distance > kBankReach) return;
    if (covers[i] == Cover::kWet) inland = {inland.x - across, inland.y - up};
    const Cell& cell = cells.cells[i];
    if (distance <= kWindowReach && cell.count() > 0 && cell.low < foot.z)
      foot = {1.0 * across, 1.0 * up, cell.low};
    if (covers[i] == Cover::kWet || !cell.has_ground()) return;
    plane.add(across, up, cell.ground());
    rim.highest = std::max(rim.highest, cell.ground_high);
    if (distance <= kWindowReach) rim.brink = std::max(rim.brink, cell.ground_high);
    if (distance * rim.cell >= rim.gap) return;
    rim.gap = distance * rim.cell;
    rim.at.z = cell.ground_low;
    nearest = {1.0 * across, 1.0 * up};
  });
  const double length = std::hypot(inland.x, inland.y) * cells.side;
  if (std::isnan(rim.at.z) || length == 0) return rim;
  const Point slope = plane.gradient();
  rim.rise = static_cast<float>((slope.x * inland.x + slope.y * inland.y) / length);
  rim.tilt = static_cast<float>(std::abs(slope.x * inland.y - slope.y * inland.x) / length);
  // Returns from the face of a quay lie well below the street's plane, and may not count as ground.
  const double wall = plane.at(foot.x, foot.y) - foot.z;
  if (wall > kBankHeight && wall < kHighestQuay) {
    nearest = foot;
    rim.at.z = foot.z;
  }
  const double drop = plane.at(nearest.x, nearest.y) - rim.at.z - std::hypot(slope.x, slope.y) / 2;
  rim.rise += static_cast<float>(std::max(drop - kCalmRange / 2, 0.0) / cells.side);
  return rim;
}

void add_returns(const Cells& cells, const WetCells& wet, int i, std::vector<WetReturn>& returns) {
  const Cell& cell = cells.cells[i];
  const auto add = [&](float z, Return kind) {
    const Point at = cells.centre(i);
    returns.push_back({{at.x, at.y, z}, kind, wet.fills[i] < 0.5F});
  };
  if (std::isfinite(cell.water)) add(cell.water, Return::kWater);
  if (cell.has_bed) add(NAN, Return::kBed);
  if (std::ranges::binary_search(wet.offshore, i)) add(cell.middle(), Return::kSample);
}

/// A fully returned lake would have one in every cell. The few that lie alone are all kept.
void thin_out(std::vector<WetReturn>& returns, const Cells& cells) {
  constexpr int kBlockCells = 4;
  const auto block_of = [&](const WetReturn& one) {
    const double side = kBlockCells * cells.side;
    return std::tuple(static_cast<int>((one.at.y - cells.box.y.low) / side),
                      static_cast<int>((one.at.x - cells.box.x.low) / side), one.kind);
  };
  std::ranges::stable_sort(returns, {}, block_of);
  std::vector<WetReturn> kept;
  for (std::size_t first = 0, end = 0; first < returns.size(); first = end) {
    while (end < returns.size() && block_of(returns[end]) == block_of(returns[first])) ++end;
    const std::size_t step = end - first > kBlockCells ? end - first : 1;
    for (std::size_t i = first + step / 2; i < end; i += step) kept.push_back(returns[i]);
  }
  returns = std::move(kept);
}

}  // namespace

Cover TileWater::cover_at(const Point& place) const {
  const int own_column = std::min(static_cast<int>((place.x - box.x.low) / cell), columns - 1);
  const int index = static_cast<int>((place.y - box.y.low) / cell) * columns + own_column;
  return std::ranges::upper_bound(runs, std::max(index, 0), {}, &Run::first_cell)[-1].cover;
}

TileWater search_tile(const ReturnSource& returns, int column, int row, const adaptive::Box& site) {
  const auto range_of = [](int place, const adaptive::Range& all) {
    const double start = 1.0 * place * kTileSide;
    return adaptive::Range{std::max(start - kTileOverlap, all.low),
                           std::min(start + kTileSide + kTileOverlap, all.high)};
  };
  const Cells cells(returns, {range_of(column, site.x), range_of(row, site.y)});
  const WetCells wet = find_wet_cells(cells);
  TileWater tile{cells.box, cells.side, cells.columns, {}, {}, {}, column, row};
  const auto is_own = [&](const Point& at) {
    return std::floor(at.x / kTileSide) == column && std::floor(at.y / kTileSide) == row;
  };
  for (int i = 0; i < cells.size(); ++i) {
    if (i == 0 || wet.covers[i] != wet.covers[i - 1]) tile.runs.push_back({i, wet.covers[i]});
    if (wet.covers[i] != Cover::kWet || !is_own(cells.centre(i))) continue;
    add_returns(cells, wet, i, tile.returns);
    cells.for_each_beside(i, [&](int other) {
      if (wet.covers[other] != Cover::kWet)
        tile.rim.push_back(rim_between(cells, wet.covers, i, other));
    });
  }
  thin_out(tile.returns, cells);
  return tile;
}

}  // namespace nlpum::water
