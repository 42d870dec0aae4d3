// SPDX-License-Identifier: MIT
#include "water/find/cells.hpp"

#include <numeric>

#include "water/find/constants.hpp"

namespace nlpum::water {
namespace {

/// Numbers the squares of a box.
class Lattice {
 public:
  Lattice(const adaptive::Box& box, double side)
      : columns(static_cast<int>(box.x.length() / side) + 1),
        rows(static_cast<int>(box.y.length() / side) + 1),
        corner_{box.x.low, box.y.low},
        scale_(1 / side) {}

  [[nodiscard]] int index(const Point& point) const {
    return std::clamp(static_cast<int>((point.y - corner_.y) * scale_), 0, rows - 1) * columns +
           std::clamp(static_cast<int>((point.x - corner_.x) * scale_), 0, columns - 1);
  }

  int columns;
  int rows;

 private:
  Point corner_;
  double scale_;
};

/// Three quarters of the points lie closer together. So neither the few on water count, nor the
/// many where flight lines overlap.
double spacing_of(const ReturnSource& returns, const adaptive::Box& area) {
  constexpr double kBlockSide = 16;
  const Lattice blocks(area, kBlockSide);
  std::vector<int> counts(blocks.columns * blocks.rows);
  std::vector<int> sampled(counts.size());
  returns([&](std::span<const Point> points, Return kind) {
    if (kind != Return::kGround && kind != Return::kSample) return;
    std::vector<int>& tally = kind == Return::kGround ? counts : sampled;
    for (const Point& point : points) ++tally[blocks.index(point)];
  });
  std::ranges::transform(counts, sampled, counts.begin(),
                         [](int ground, int sample) { return std::max(ground, 2 * sample); });
  std::ranges::sort(counts);
  std::int64_t remaining = std::reduce(counts.begin(), counts.end(), std::int64_t{0}) / 4;
  const auto usual = std::ranges::find_if(counts, [&](int own) { return (remaining -= own) < 0; });
  return kBlockSide / std::sqrt(usual == counts.end() ? 1 : *usual);
}

}  // namespace

Cells::Cells(const ReturnSource& returns, const adaptive::Box& area)
    : box(area),
      spacing(spacing_of(returns, area)),
      side(std::clamp(kCellSpacings * spacing, kSmallestCell, kLargestCell)) {
  const Lattice lattice(box, side);
  columns = lattice.columns;
  rows = lattice.rows;
  cells.resize(size());
  returns([&](std::span<const Point> points, Return kind) {
    for (const Point& point : points) {
      Cell& cell = cells[lattice.index(point)];
      const auto z = static_cast<float>(point.z);
      if (kind == Return::kWater || kind == Return::kBed) {
        if (kind == Return::kWater) cell.water = std::min(cell.water, z);
        cell.has_bed |= kind == Return::kBed;
        ++cell.water_count;
        continue;
      }
      cell.low = std::min(cell.low, z);
      cell.high = std::max(cell.high, z);
      ++(kind == Return::kGround ? cell.ground_count : cell.sample_count);
      if (kind != Return::kGround) continue;
      cell.ground_low = std::min(cell.ground_low, z);
      cell.ground_high = std::max(cell.ground_high, z);
    }
  });
}

}  // namespace nlpum::water
