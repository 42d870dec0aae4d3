// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "nlpum/geometry.hpp"
#include "nlpum/options.hpp"

namespace nlpum {

class Interpolator;

/// What else a surface can tell. Lengths are in x and y units; in metres if those are geographic.
enum class Quantity {
  kError,      ///< The standard error, in z units.
  kSlope,      ///< Rise over run.
  kAspect,     ///< The downhill direction, in degrees clockwise from north; 0 on flat ground.
  kCurvature,  ///< The Laplacian: positive in hollows.
  kCliff,      ///< The height of the cliff that is there, or 0.
  kLeftOut,    ///< The value without the nearest point: at a point, its leave-one-out prediction.
  kNoise,      ///< The standard deviation of the points there, as found or as given.
};

/// Takes one finished tile, its cells row by row. Returns false to cancel the rest.
using TileSink = std::function<bool(const Window& tile, std::span<const double> cells)>;

/// A surface through scattered points, finite everywhere.
///
/// A value depends on the points and the options only: not on the window, the thread count or the
/// order of the points. Copies are cheap, and any number of threads may use one surface at once.
/// Bad arguments throw std::invalid_argument.
class Surface {
 public:
  /// The side of the tiles that stream() delivers; those at the far edges are smaller.
  static constexpr int kTileSide = 256;

  /// Needs at least one point, all finite. Move the vector in to spare a copy.
  explicit Surface(std::vector<Point> points, const Options& options = {});

  /// A surface whose value is the distance to the nearest point, in units of y.
  static Surface distance_to(std::vector<Point> points, const Options& options = {});

  /// A surface whose value is that quantity of this one. Needs the adaptive method.
  [[nodiscard]] Surface field(Quantity quantity) const;

  /// The cliffs that were found, each as one line. Needs the adaptive method.
  [[nodiscard]] std::vector<CliffLine> cliff_lines() const;

  /// The values at the positions (x[i], y[i]).
  [[nodiscard]] std::vector<double> evaluate(std::span<const double> x,
                                             std::span<const double> y) const;

  /// All cells of the grid, row by row.
  [[nodiscard]] std::vector<double> render(const Grid& grid) const;

  /// Writes the window's cells, row by row, into `cells`, which must have just that size.
  void render(const Grid& grid, const Window& window, std::span<double> cells) const;

  /// Hands the grid to `sink` tile by tile, in reading order, while later tiles are computed. Calls
  /// never overlap but may come from any thread; what the sink throws is rethrown here. Returns
  /// false if the sink cancelled.
  [[nodiscard]] bool stream(const Grid& grid, const TileSink& sink) const;

 private:
  friend struct SurfaceFactory;

  Surface(std::shared_ptr<const Interpolator> interpolator, int threads);

  std::shared_ptr<const Interpolator> interpolator_;
  int threads_;
};

}  // namespace nlpum
