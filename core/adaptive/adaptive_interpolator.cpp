// SPDX-License-Identifier: MIT
#include "adaptive/adaptive_interpolator.hpp"

#include "adaptive/blend/blended_field.hpp"
#include "adaptive/cliff_lines/cliff_lines.hpp"
#include "adaptive/validation/left_out.hpp"
#include "base/derivative.hpp"

namespace nlpum::adaptive {
namespace {

using Kind = BlendedField::Kind;

/// In radii of a usual disc: far below any feature of the surface, and far above rounding.
constexpr double kDerivativeStep = 0.004;

class AdaptiveInterpolator final : public Interpolator {
 public:
  explicit AdaptiveInterpolator(std::shared_ptr<const Patchwork> patchwork)
      : patchwork_(std::move(patchwork)), heights_(patchwork_, Kind::kValue) {}

  void fill(std::span<const double> x, std::span<const double> y,
            std::span<double> cells) const override {
    heights_.fill(x, y, cells);
  }

  void sample(std::span<Point> positions) const override { heights_.sample(positions); }

  [[nodiscard]] std::shared_ptr<const Interpolator> field(Quantity quantity) const override {
    switch (quantity) {
      case Quantity::kError:
        return blend(Kind::kError);
      case Quantity::kCliff:
        return blend(Kind::kCliff);
      case Quantity::kLeftOut:
        return make_left_out_field(patchwork_);
      default:
        return make_derivative(blend(Kind::kPreciseValue), quantity,
                               kDerivativeStep * patchwork_->cover().usual_radius());
    }
  }

  [[nodiscard]] std::vector<CliffLine> cliff_lines() const override {
    return trace_cliff_lines(*patchwork_);
  }

 private:
  [[nodiscard]] std::shared_ptr<const Interpolator> blend(Kind kind) const {
    return std::make_shared<BlendedField>(patchwork_, kind);
  }

  std::shared_ptr<const Patchwork> patchwork_;
  BlendedField heights_;
};

}  // namespace
}  // namespace nlpum::adaptive

std::shared_ptr<const nlpum::Interpolator> nlpum::make_adaptive_interpolator(
    std::shared_ptr<const adaptive::Patchwork> patchwork) {
  return std::make_shared<adaptive::AdaptiveInterpolator>(std::move(patchwork));
}
