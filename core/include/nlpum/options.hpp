// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <vector>

#include "nlpum/geometry.hpp"

namespace nlpum {

enum class Method {
  kAdaptive,  ///< Free of units and of even spacing; needs no option.
  kPaper,     ///< NL-PUM as published (arXiv 2501.09381).
};

enum class Kernel {
  kGaussian,
  kInverseMultiquadric,
  kMatern0,
  kMatern2,
  kMatern4,
  kWendland0,
  kWendland2,
  kWendland4,
};

enum class Weight { kWendland0, kWendland2, kWendland4 };

/// Settings of Method::kPaper. Lengths are fractions of the longer side of the points' box.
struct PaperOptions {
  Kernel kernel = Kernel::kMatern2;
  Weight weight = Weight::kWendland2;
  double shape = 1;        ///< Multiplies distances in the kernel. Above 0.
  double power = 6;        ///< t in the non-linear weights; 0 is the classical PUM. At least 0.
  double epsilon = 1e-14;  ///< Added to the smoothness indicator. Above 0.
  /// Discs of less weight are ignored when looking for a jump. In [0, 1).
  double threshold = 1e-3;
};

/// Settings of Method::kAdaptive. All are optional, and heights are in z units.
struct AdaptiveOptions {
  /// Standard deviation of the errors in z. Empty finds it from the data; 0 honours every point.
  std::optional<double> noise{};
  bool cliffs = true;    ///< Whether to look for cliffs, and keep them sharp.
  double min_cliff = 0;  ///< Lower steps are not treated as cliffs. At least 0.
  /// Lines that no point has influence across. Their z is not read.
  std::vector<Line> faults{};
  /// Lines that the surface passes through, with a crease along them.
  std::vector<Line> breaklines{};
  /// Empty, or a standard deviation for each point, in their order. It overrules `noise`.
  std::vector<double> point_noise{};
};

/// Set the fields by name: later releases add more.
struct Options {
  Method method = Method::kAdaptive;
  /// The finest detail wanted, in x and y units: the raster's smaller cell side. The adaptive
  /// method merges three or more points that share a square of this side, or of 1/511 of the
  /// points' extent if that is less. 0 merges repeated positions only.
  double cell_size = 0;
  /// 0 leaves the count to OpenMP. The surface does not depend on it.
  int threads = 0;
  PaperOptions paper{};
  AdaptiveOptions adaptive{};
  /// Whether x and y are longitude and latitude, in degrees. Distances are then true on the ground.
  /// Longitudes are not wrapped: give them in one unbroken range.
  bool geographic = false;
};

}  // namespace nlpum
