// SPDX-License-Identifier: MIT
#include "base/interpolator.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace nlpum {
namespace {

/// An axis with each value's two neighbours merged in.
struct Tripled {
  struct Indices {
    std::size_t before;
    std::size_t own;
    std::size_t after;
  };

  Tripled(std::span<const double> axis, double step) {
    for (const double value : axis) {
      values.insert(values.end(), {value - step, value, value + step});
    }
    std::ranges::sort(values);
    const auto find = [&](double value) -> std::size_t {
      return std::ranges::lower_bound(values, value) - values.begin();
    };
    for (const double value : axis) {
      indices.push_back({find(value - step), find(value), find(value + step)});
    }
  }

  std::vector<double> values;
  std::vector<Indices> indices;
};

struct Cross {
  double centre;
  double west;
  double east;
  double south;
  double north;
};

class Derivative final : public Interpolator {
 public:
  Derivative(std::shared_ptr<const Interpolator> heights, Quantity quantity, double step,
             double metres_per_degree)
      : heights_(std::move(heights)),
        quantity_(quantity),
        step_(step),
        metres_per_degree_(metres_per_degree) {}

  void fill(std::span<const double> x, std::span<const double> y,
            std::span<double> cells) const override {
    const Tripled columns(x, step_);
    const Tripled rows(y, step_);
    std::vector<double> fine(columns.values.size() * rows.values.size());
    heights_->fill(columns.values, rows.values, fine);
    const auto at = [&](std::size_t column, std::size_t row) {
      return fine[row * columns.values.size() + column];
    };
    auto cell = cells.begin();
    for (const Tripled::Indices& row : rows.indices) {
      for (const Tripled::Indices& column : columns.indices) {
        *cell++ =
            derive({at(column.own, row.own), at(column.before, row.own), at(column.after, row.own),
                    at(column.own, row.before), at(column.own, row.after)},
                   rows.values[row.own]);
      }
    }
  }

  void sample(std::span<Point> positions) const override {
    std::vector<Point> all;
    for (const auto [x, y, z] : positions) {
      all.insert(all.end(),
                 {{x, y}, {x - step_, y}, {x + step_, y}, {x, y - step_}, {x, y + step_}});
    }
    heights_->sample(all);
    for (std::size_t i = 0; i < positions.size(); ++i) {
      const Point* const cross = &all[5 * i];
      positions[i].z =
          derive({cross[0].z, cross[1].z, cross[2].z, cross[3].z, cross[4].z}, positions[i].y);
    }
  }

 private:
  [[nodiscard]] double derive(const Cross& z, double y) const {
    const bool is_geographic = metres_per_degree_ > 0;
    const double step = is_geographic ? step_ * metres_per_degree_ : step_;
    const double narrowing = is_geographic ? std::cos(y * std::numbers::pi / 180) : 1;
    const double east = (z.east - z.west) / (2 * step * narrowing);
    const double north = (z.north - z.south) / (2 * step);
    if (quantity_ == Quantity::kSlope) {
      return std::hypot(east, north);
    }
    if (quantity_ == Quantity::kAspect) {
      const double uphill = std::atan2(east, north) * 180 / std::numbers::pi;
      return east == 0 && north == 0 ? 0 : std::fmod(uphill + 180, 360);
    }
    return (((z.east - z.centre) + (z.west - z.centre)) / (narrowing * narrowing) +
            (z.north - z.centre) + (z.south - z.centre)) /
           (step * step);
  }

  std::shared_ptr<const Interpolator> heights_;
  Quantity quantity_;
  double step_;
  double metres_per_degree_;
};

}  // namespace

std::shared_ptr<const Interpolator> make_derivative(std::shared_ptr<const Interpolator> heights,
                                                    Quantity quantity, double step,
                                                    double metres_per_degree) {
  return std::make_shared<Derivative>(std::move(heights), quantity, step, metres_per_degree);
}

}  // namespace nlpum
