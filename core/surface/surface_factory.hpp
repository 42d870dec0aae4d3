// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <optional>

#include "adaptive/patch_set/patch_set.hpp"
#include "nlpum/surface.hpp"
#include "surface/globe.hpp"
#include "surface/projection.hpp"
#include "top/canopy.hpp"

namespace nlpum {

class Amendment;

namespace values {
struct Restoration;
}

/// Makes a Surface from points that are already indexed, and projected if they were geographic, and
/// does with one what the public interface does not offer.
struct SurfaceFactory {
  static Surface heights(std::shared_ptr<const adaptive::PatchSet> patch_set,
                         const std::optional<Projection>& projection);
  static Surface distances(adaptive::PointTree tree, const std::optional<Projection>& projection,
                           int threads);

  /// See make_canopy().
  static Surface canopy(const Surface& returns, const Surface& ground, const Surface& distance,
                        const top::CanopyOptions& options,
                        std::shared_ptr<const water::Waters> waters = nullptr,
                        const std::optional<Surface>& standing = {});
  /// See water/flatten.hpp.
  static Surface flattened(const Surface& land, std::shared_ptr<const water::Waters> waters);
  static Surface water_mask(std::shared_ptr<const water::Waters> waters, int threads);
  /// See make_amended().
  static Surface amended(const Surface& surface, std::shared_ptr<const Amendment> amendment);
  /// See make_remembered().
  static Surface remembered(const Surface& surface);
  static Surface on_one_thread(const Surface& surface) { return {surface.interpolator_, 1}; }
  /// See values/restored.hpp.
  static Surface restored(const Surface& residuals, values::Restoration restoration);
  static Surface directions(const Surface& cosines, const Surface& sines, double period);
  /// Joins a surface for each chart into one of longitudes and latitudes. See make_globe().
  static Surface globe(const std::array<std::optional<Surface>, kChartCount>& charts,
                       int length_power);

  /// As Surface::render(), but writes only the cells whose flag in `wanted` is not 0. The others
  /// cost little.
  static void render_wanted(const Surface& surface, const Grid& grid, const Window& window,
                            std::span<const std::uint8_t> wanted, std::span<double> cells);
  /// A number that no cell of the window is below, for the cost of about one cell. It may be minus
  /// infinity, and always is unless the surface is one of distances.
  static double lower_bound(const Surface& surface, const Grid& grid, const Window& window);
};

}  // namespace nlpum
