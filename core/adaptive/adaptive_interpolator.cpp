// SPDX-License-Identifier: MIT
#include "adaptive/adaptive_interpolator.hpp"

#include "adaptive/blend/blended_field.hpp"
#include "adaptive/cliff_lines/cliff_lines.hpp"
#include "adaptive/patch/constants.hpp"
#include "adaptive/validation/left_out.hpp"
#include "base/interpolator.hpp"

namespace nlpum::adaptive {
namespace {

using Kind = BlendedField::Kind;

class NoiseField final : public Pointwise {
 public:
  explicit NoiseField(std::shared_ptr<const PatchSet> patch_set)
      : patch_set_(std::move(patch_set)) {}

  void sample(std::span<Point> positions) const override {
    for (Point& position : positions) {
      position.z = patch_set_->regions().at(position.x, position.y).noise;
    }
  }

 private:
  std::shared_ptr<const PatchSet> patch_set_;
};

class AdaptiveInterpolator final : public Interpolator {
 public:
  explicit AdaptiveInterpolator(std::shared_ptr<const PatchSet> patch_set)
      : patch_set_(std::move(patch_set)), heights_(patch_set_, Kind::kValue) {}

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
        return make_left_out_field(patch_set_);
      case Quantity::kNoise:
        return std::make_shared<NoiseField>(patch_set_);
      default:
        return make_derivative(blend(Kind::kPreciseValue), quantity,
                               kDerivativeStep * patch_set_->cover().usual_radius());
    }
  }

  [[nodiscard]] std::vector<CliffLine> cliff_lines() const override {
    return trace_cliff_lines(*patch_set_);
  }

 private:
  [[nodiscard]] std::shared_ptr<const Interpolator> blend(Kind kind) const {
    return std::make_shared<BlendedField>(patch_set_, kind);
  }

  std::shared_ptr<const PatchSet> patch_set_;
  BlendedField heights_;
};

}  // namespace
}  // namespace nlpum::adaptive

std::shared_ptr<const nlpum::Interpolator> nlpum::make_adaptive_interpolator(
    std::shared_ptr<const adaptive::PatchSet> patch_set) {
  return std::make_shared<adaptive::AdaptiveInterpolator>(std::move(patch_set));
}
