// SPDX-License-Identifier: MIT
#include "values/directions.hpp"

#include "values/combined.hpp"

namespace nlpum::values {
namespace {

class Directions final : public Combined {
 public:
  Directions(SharedField cosines, SharedField sines, double period)
      : Combined({std::move(cosines), std::move(sines)},
                 [period](double /*x*/, double /*y*/, std::span<const double> parts) {
                   return direction_of(parts[0], parts[1], period);
                 }),
        period_(period) {}

  [[nodiscard]] SharedField field(Quantity quantity) const override {
    if (quantity != Quantity::kError && quantity != Quantity::kNoise)
      throw std::invalid_argument("directions have an error, but no slope and no cliffs");
    // The angle that the error across the vector makes. It grows where the vector is short, which
    // is where the points disagree.
    const auto angle = [period = period_](double /*x*/, double /*y*/,
                                          std::span<const double> parts) {
      const double along = std::atan2(parts[1], parts[0]);
      const double across = std::hypot(parts[2] * std::sin(along), parts[3] * std::cos(along));
      return std::atan2(across, std::hypot(parts[0], parts[1])) / radians_of(1, period);
    };
    return std::make_shared<Combined>(
        std::vector{parts_[0], parts_[1], parts_[0]->field(quantity), parts_[1]->field(quantity)},
        angle);
  }

  [[nodiscard]] std::vector<CliffLine> cliff_lines() const override { return {}; }

 private:
  double period_;
};

}  // namespace

SharedField make_directions(SharedField cosines, SharedField sines, double period) {
  return std::make_shared<Directions>(std::move(cosines), std::move(sines), period);
}

}  // namespace nlpum::values
