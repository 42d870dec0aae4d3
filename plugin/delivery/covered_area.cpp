// SPDX-License-Identifier: MIT
#include "delivery/covered_area.hpp"

#include <array>
#include <cmath>
#include <map>
#include <numbers>

namespace nlpum::plugin {
namespace {

std::vector<Line> covered_rings(const Layout& layout, const Limits& limits) {
  if (limits.mask != MaskKind::kHull) return layout.footprint;
  return {convex_hull(Cloud(PointBatch{joined(layout.footprint), {}}, 1))};
}

/// Flags the boxes that hold a point. One on an edge belongs as much to the next box, so it does
/// not count.
struct FindHeld {
  std::vector<adaptive::Box> boxes;

  std::vector<std::uint8_t> operator()(const PointBatch& batch, int /*threads*/) const {
    double side = 0;
    for (const adaptive::Box& box : boxes) side = std::max(side, box.side());
    using Bin = std::array<double, 2>;
    const auto bin_of = [side](double x, double y) {
      return Bin{std::floor(x / side), std::floor(y / side)};
    };
    std::map<Bin, std::vector<std::size_t>> bins;
    for (std::size_t i = 0; i < boxes.size(); ++i) {
      const auto [x, y] = bin_of(boxes[i].x.low, boxes[i].y.low);
      for (const Bin bin : {Bin{x, y}, Bin{x + 1, y}, Bin{x, y + 1}, Bin{x + 1, y + 1}})
        bins[bin].push_back(i);
    }
    std::vector<std::uint8_t> is_held(boxes.size());
    Bin last{NAN, NAN};
    auto near = bins.end();
    for (const Point& point : batch.points) {
      if (const Bin bin = bin_of(point.x, point.y); bin != last) near = bins.find(last = bin);
      if (near == bins.end()) continue;
      for (const std::size_t i : near->second) {
        const auto& [x, y] = boxes[i];
        if (point.x > x.low && point.x < x.high && point.y > y.low && point.y < y.high)
          is_held[i] = 1;
      }
    }
    return is_held;
  }
};

}  // namespace

CoveredArea::CoveredArea(const Layout& layout, const Limits& limits)
    : outline_(covered_rings(layout, limits)),
      grid_(layout.grid),
      geographic_(layout.geographic),
      radius_(limits.radius.value_or(0)),
      is_masked_(limits.radius || limits.mask != MaskKind::kNone) {}

std::vector<Edges> CoveredArea::spans(adaptive::Range y) const {
  y = {y.low - radius_, y.high + radius_};
  const double latitude = geographic_ ? std::min(y.farthest(0), 89.9) : 0;
  const double reach = radius_ / std::cos(latitude * std::numbers::pi / 180);
  std::vector<Edges> found = outline_.spans_between(y.low, y.high);
  for (Edges& span : found) span = {span.from - reach, span.to + reach};
  return found;
}

bool CoveredArea::meets(const adaptive::Box& box) const {
  return std::ranges::any_of(spans(box.y), [&](const Edges& span) {
    return span.from <= box.x.high && span.to >= box.x.low;
  });
}

void CoveredArea::drop_empty(std::vector<Tile>& tiles, std::span<const Cloud* const> clouds) const {
  if (is_masked_) return;
  FindHeld on_rim;
  std::vector<std::size_t> places;
  std::vector<std::uint8_t> is_kept(tiles.size(), 1);
  for (std::size_t i = 0; i < tiles.size(); ++i) {
    const adaptive::Box box = box_of(tiles[i], grid_);
    outline_.clear_outside(std::array{box.x.middle()}, box.y.middle(), {&is_kept[i], 1});
    if (is_kept[i] != 0) continue;
    on_rim.boxes.push_back(box);
    places.push_back(i);
  }
  if (places.empty()) return;
  for (const Cloud* cloud : clouds) {
    for (const std::vector<std::uint8_t>& is_held : cloud->ask(on_rim)) {
      for (std::size_t i = 0; i < places.size(); ++i) is_kept[places[i]] |= is_held[i];
    }
  }
  auto next = is_kept.begin();
  std::erase_if(tiles, [&](const Tile& /*tile*/) { return *next++ == 0; });
}

}  // namespace nlpum::plugin
