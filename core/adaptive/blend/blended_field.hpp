// SPDX-License-Identifier: MIT
#pragma once

#include <memory>

#include "adaptive/blend/blender.hpp"
#include "adaptive/patch_set/patch_set.hpp"
#include "base/interpolator.hpp"

namespace nlpum::adaptive {

/// The partition-of-unity blend of one quantity over all patches. Places outside the covered square
/// take the value at its edge.
class BlendedField final : public Interpolator {
 public:
  enum class Kind {
    kValue,
    /// The height, summed in doubles throughout so that it can be differentiated.
    kPreciseValue,
    /// The standard error of the surface.
    kError,
    /// The standard error of a new measurement, which includes its noise.
    kPredictionError,
    kCliff,
  };

  BlendedField(std::shared_ptr<const PatchSet> patch_set, Kind kind)
      : patch_set_(std::move(patch_set)), kind_(kind) {}

  void fill(std::span<const double> x, std::span<const double> y,
            std::span<double> cells) const override;
  void sample(std::span<Point> positions) const override;

 private:
  [[nodiscard]] Blender make_blender(std::size_t places) const;
  [[nodiscard]] bool is_height() const {
    return kind_ == Kind::kValue || kind_ == Kind::kPreciseValue;
  }
  [[nodiscard]] bool is_error() const {
    return kind_ == Kind::kError || kind_ == Kind::kPredictionError;
  }
  /// Calls `use` with the patch of each site. Those that lie deep in a gap are not fitted.
  void for_each_patch(std::vector<Site> sites, const std::function<void(const Patch&)>& use) const;
  [[nodiscard]] double of_patches(const Blender& blender, std::size_t index, Vector place) const;
  /// Sets the values from the blended patches and the gap fill. place_of(i) is where value i lies,
  /// within the box.
  template <class PlaceOf>
  void finish(const Blender& blender, const PlaceOf& place_of, const Box& box,
              std::span<double> values) const;
  template <class PlaceOf>
  void hand_over(const Blender& blender, const PlaceOf& place_of, GapFill::Reader& gap_fill,
                 std::span<double> values) const;
  /// The values before the faces along breaklines are laid over them.
  [[nodiscard]] std::vector<double> smooth_values(const SortedPositions& places) const;
  [[nodiscard]] Faces::Sample smooth_sampler() const;

  std::shared_ptr<const PatchSet> patch_set_;
  Kind kind_;
};

}  // namespace nlpum::adaptive
