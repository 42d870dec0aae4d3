// SPDX-License-Identifier: MIT
#include <cmath>
#include <utility>

#include "base/amended.hpp"
#include "stream/streams.hpp"

namespace nlpum::stream {
namespace {

using Level = Profiles::Level;

/// A place between the centres of two columns, or of two rows.
struct Between {
  Between(double position, double origin, double step) {
    constexpr double kFarthest = 1e15;  // Keeps the index in range.
    const double place = std::clamp((position - origin) / step - 0.5, -kFarthest, kFarthest);
    first = std::llround(std::floor(place + kRounding));
    way = place - static_cast<double>(first);
    if (way < kRounding) way = 0;
  }

  std::int64_t first;
  double way;
};

/// A cell's level holds at its centre, and gives way to the surface at the centres round it.
class Cuts final : public Amendment {
 public:
  Cuts(Profiles profiles, double metres_per_degree)
      : Amendment(std::min(std::abs(profiles.grid.x_step), std::abs(profiles.grid.y_step)),
                  metres_per_degree),
        grid_(profiles.grid),
        levels_(std::move(profiles.levels)) {}

  [[nodiscard]] bool may_change(const adaptive::Box& box) const override {
    const auto [left, right] = std::minmax({column(box.x.low).first, column(box.x.high).first});
    const auto [top, bottom] = std::minmax({row(box.y.low).first, row(box.y.high).first});
    for (auto level = from({top, left}); level != levels_.end() && level->cell.row <= bottom + 1;
         ++level) {
      if (level->cell.column >= left && level->cell.column <= right + 1) return true;
    }
    return false;
  }

  [[nodiscard]] Change at(double x, double y) const override {
    const Between across = column(x);
    const Between down = row(y);
    Change change;
    for (const int below : {0, 1}) {
      for (const int beside : {0, 1}) {
        const double weight =
            (below == 1 ? down.way : 1 - down.way) * (beside == 1 ? across.way : 1 - across.way);
        if (weight == 0) continue;
        const Cell cell{down.first + below, across.first + beside};
        const auto level = from(cell);
        if (level == levels_.end() || level->cell != cell) continue;
        change.share += weight;
        change.z += weight * level->z;
        // Nothing was measured down there.
        change.error += weight * level->cut;
      }
    }
    if (change.share > 0) change.z /= change.share;
    return change;
  }

 private:
  [[nodiscard]] Between column(double x) const { return {x, grid_.x_origin, grid_.x_step}; }
  [[nodiscard]] Between row(double y) const { return {y, grid_.y_origin, grid_.y_step}; }
  [[nodiscard]] std::vector<Level>::const_iterator from(const Cell& cell) const {
    return std::ranges::lower_bound(levels_, cell, {}, &Level::cell);
  }

  Grid grid_;
  std::vector<Level> levels_;
};

}  // namespace

std::shared_ptr<const Amendment> make_cuts(Profiles profiles, double metres_per_degree) {
  return std::make_shared<Cuts>(std::move(profiles), metres_per_degree);
}

}  // namespace nlpum::stream
