// SPDX-License-Identifier: MIT
#include "values/restored.hpp"

#include <array>

#include "values/combined.hpp"

namespace nlpum::values {
namespace {

using SharedRestoration = std::shared_ptr<const Restoration>;

/// These fields, and after them the covariates.
std::vector<SharedField> with_covariates(std::vector<SharedField> fields, const Restoration& how) {
  fields.insert(fields.end(), how.covariates.begin(), how.covariates.end());
  return fields;
}

/// The height in the values' own units of a cliff whose height on the scale is known.
double cliff_from_scale(const Interpolator& surface, const Restoration& how, const Point& cliff) {
  const auto [x, y, height] = cliff;
  if (how.scale == Scale::kLinear || height == 0) return height;
  std::array<Point, 4> sides{
      {{x - how.step, y}, {x + how.step, y}, {x, y - how.step}, {x, y + how.step}}};
  surface.sample(sides);
  double top = 0;
  for (const Point& side : sides) top = std::fmax(top, side.z);
  return top - from_scale(how.scale, to_scale(how.scale, top) - height);
}

class Restored final : public Combined {
 public:
  Restored(const SharedField& residuals, const SharedRestoration& how)
      : Combined(with_covariates({residuals}, *how),
                 [how](double x, double y, std::span<const double> parts) {
                   return from_scale(how->scale, parts[0] + how->trend.at(x, y, parts.subspan(1)));
                 }),
        how_(how) {}

  [[nodiscard]] SharedField field(Quantity quantity) const override {
    const SharedField& residuals = parts_[0];
    if (quantity == Quantity::kLeftOut)
      return std::make_shared<Restored>(residuals->field(quantity), how_);
    if (quantity == Quantity::kError || quantity == Quantity::kNoise) return spread(quantity);
    const SharedField surface = std::make_shared<Restored>(residuals, how_);
    if (quantity != Quantity::kCliff)
      return make_derivative(surface, quantity, how_->step, how_->metres_per_degree);
    return std::make_shared<
        Combined>(std::vector{surface, residuals->field(quantity)}, [surface, how = how_](
                                                                        double x, double y,
                                                                        std::span<const double>
                                                                            parts) {
      return std::isnan(parts[0]) ? parts[0] : cliff_from_scale(*surface, *how, {x, y, parts[1]});
    });
  }

  [[nodiscard]] std::vector<CliffLine> cliff_lines() const override {
    std::vector<CliffLine> cliffs = parts_[0]->cliff_lines();
    for (CliffLine& cliff : cliffs) {
      double before = 0;
      double after = 0;
      for (Point& vertex : cliff.vertices) {
        before += vertex.z;
        vertex.z = cliff_from_scale(*this, *how_, vertex);
        after += vertex.z;
      }
      if (before > 0) cliff.height *= after / before;
    }
    return cliffs;
  }

 private:
  /// The error, which includes that of the slopes, or the noise.
  [[nodiscard]] SharedField spread(Quantity quantity) const {
    return std::make_shared<Combined>(
        with_covariates({parts_[0], parts_[0]->field(quantity)}, *how_),
        [quantity, how = how_](double x, double y, std::span<const double> parts) {
          const std::span<const double> covariates = parts.subspan(2);
          const double scaled = parts[0] + how->trend.at(x, y, covariates);
          if (std::isnan(scaled)) return scaled;
          const double variance =
              parts[1] * parts[1] +
              (quantity == Quantity::kError ? how->trend.variance(x, y, covariates) : 0);
          return spread_from_scale(how->scale, scaled, std::sqrt(variance));
        });
  }

  SharedRestoration how_;
};

}  // namespace

SharedField make_restored(const SharedField& residuals, Restoration restoration) {
  return std::make_shared<Restored>(residuals,
                                    std::make_shared<const Restoration>(std::move(restoration)));
}

}  // namespace nlpum::values
