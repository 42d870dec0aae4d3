// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "job/scene.hpp"
#include "layout/outline.hpp"
#include "nlpum/surface.hpp"

namespace nlpum::plugin {

/// What each scene's bands hold, in order. There is at least one.
std::vector<BandKind> band_kinds(const Request& request);

/// The name of each band of the raster, scene by scene. All are empty without -bands.
std::vector<std::string> band_descriptions(const Request& request, std::span<const Scene> scenes);

/// request.write, with a nodata value if cells can be blank and none was given.
WriteOptions cell_format(const Request& request);

/// The bands of one scene, masked and bounded: what every front end takes its cells from. A blank
/// cell is NaN. No cell depends on the window, and threads may share the const functions.
class Bands {
 public:
  /// Fits the scene unless that is done, and uses up its cloud.
  Bands(const Request& request, Scene& scene);
  Bands(const Fitted& fitted, int threads);

  /// With no mask and no bounds. Null for one of GDAL's algorithms.
  [[nodiscard]] const Surface* surface() const { return surface_ ? &*surface_ : nullptr; }

  /// As the functions of Surface, for the value or one of band_kinds(). Only stream() serves GDAL's
  /// algorithms, and it gives their value once.
  [[nodiscard]] std::vector<double> render(BandKind kind, const Grid& grid,
                                           const Window& window) const;
  [[nodiscard]] std::vector<double> evaluate(BandKind kind, std::span<const double> x,
                                             std::span<const double> y) const;
  [[nodiscard]] bool stream(BandKind kind, const Grid& grid, const TileSink& sink);

 private:
  /// Gives any surface's values at the positions in hand.
  using Sampler = std::function<std::vector<double>(const Surface&)>;

  [[nodiscard]] Surface field(BandKind kind) const;
  [[nodiscard]] std::vector<double> sample(BandKind kind, const Sampler& sampler) const;
  void cut(const Grid& grid, const Window& window, std::span<double> cells) const;
  [[nodiscard]] bool stream_in_runs(BandKind kind, const Grid& grid, const TileSink& sink) const;

  Limits limits_;
  std::vector<Outline> outlines_;
  std::optional<Surface> surface_;
  std::optional<Surface> distance_;
  std::string gdal_algorithm_;
  std::vector<Point> points_for_gdal_;
};

}  // namespace nlpum::plugin
