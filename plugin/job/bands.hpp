// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "job/layer_job.hpp"
#include "job/mask.hpp"
#include "nlpum/surface.hpp"

namespace nlpum::plugin {

/// What each layer's bands hold, in order. There is at least one.
std::vector<BandKind> band_kinds(const Request& request);

/// The unit of a band, given that of z. It is empty for a band that is not in z units.
std::string band_unit(BandKind kind, const std::string& z_unit);

/// The masks that were asked for, as the user typed them, or an empty string.
std::string mask_names(const Request& request);

/// request.write, with a nodata value if cells can be blank and none was given.
WriteOptions cell_format(const Request& request);

/// The bands of one layer, with masks, bounds and the envelope applied. Every front end takes its
/// cells from here. A blank cell is NaN. No cell depends on the window, and threads may share the
/// const functions.
class Bands {
 public:
  Bands(const LayerModel& model, OpenModels& models);
  Bands(const LayerModel& model, int threads) : Bands(model, OpenModels(threads)) {}

  /// As the functions of Surface, for the value or one of band_kinds().
  [[nodiscard]] std::vector<double> render(BandKind kind, const Grid& grid,
                                           const Window& window) const;
  [[nodiscard]] std::vector<double> evaluate(BandKind kind, std::span<const double> x,
                                             std::span<const double> y) const;
  [[nodiscard]] bool stream(BandKind kind, const Grid& grid, const TileSink& sink) const;

  [[nodiscard]] const Mask& mask() const { return mask_; }

 private:
  Bands(const LayerModel& model, OpenModels&& own) : Bands(model, own) {}

  /// Returns a surface's values at the cells or positions that were asked for.
  using Sampler = std::function<std::vector<double>(const Surface&)>;

  [[nodiscard]] Surface field(BandKind kind) const;
  [[nodiscard]] std::vector<double> render_masked(BandKind kind, const Grid& grid,
                                                  const Window& window) const;
  [[nodiscard]] std::vector<double> sample(BandKind kind, const Sampler& sampler) const;

  Limits limits_;
  Axes axes_;
  WaterLayer water_;
  EnvelopePoints envelope_;
  int threads_;
  std::optional<Surface> surface_;
  std::optional<Surface> distance_;
  Mask mask_;
};

}  // namespace nlpum::plugin
