// SPDX-License-Identifier: MIT
#pragma once

#include <memory>

#include "adaptive/blend/blender.hpp"
#include "adaptive/patchwork/patchwork.hpp"
#include "base/interpolator.hpp"

namespace nlpum::adaptive {

/// The blend of what each patch says of some quantity. Beyond the cover, its edge goes on.
class BlendedField final : public Interpolator {
 public:
  enum class Kind {
    kValue,
    kPreciseValue,     ///< Never summed in floats, so that it can be differentiated.
    kError,            ///< Of the surface.
    kPredictionError,  ///< Of a new point, with its noise.
    kCliff,
  };

  BlendedField(std::shared_ptr<const Patchwork> patchwork, Kind kind)
      : patchwork_(std::move(patchwork)), kind_(kind) {}

  void fill(std::span<const double> x, std::span<const double> y,
            std::span<double> cells) const override;
  void sample(std::span<Point> positions) const override;

 private:
  [[nodiscard]] Blender make_blender(std::size_t places) const;
  [[nodiscard]] bool is_height() const {
    return kind_ == Kind::kValue || kind_ == Kind::kPreciseValue;
  }
  /// Calls `use` with the patch of each site. Those that lie deep in a gap are not fitted.
  void for_each_patch(std::vector<Site> sites, const std::function<void(const Patch&)>& use) const;
  [[nodiscard]] double result(const Blender& blender, std::size_t index, const Point& place,
                              GapFill::Reader& gap_fill) const;

  std::shared_ptr<const Patchwork> patchwork_;
  Kind kind_;
};

}  // namespace nlpum::adaptive
