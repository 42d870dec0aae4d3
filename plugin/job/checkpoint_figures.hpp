// SPDX-License-Identifier: MIT
// How far the raster is from the shots of -checkpoints.
#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "job/shots.hpp"

namespace nlpum::plugin {

struct ComparedShot {
  Shot shot;  ///< In the raster's CRS and unit.
  double raster = 0;

  [[nodiscard]] double difference() const { return raster - shot.point.z; }
};

/// Of the raster less the shots. A figure is NaN if there are too few shots for it.
struct DifferenceStats {
  std::size_t count = 0;
  double mean = NAN;
  double rmse = NAN;
  double median = NAN;
  double standard_deviation = NAN;  ///< Of a sample, so with count - 1.
  double lowest = NAN;
  double highest = NAN;
  double percentile_95 = NAN;  ///< Of the absolute values, interpolated between two ranks.
};

DifferenceStats difference_stats(std::vector<double> differences);

struct CoverFigures {
  std::string cover;  ///< Empty for the shots that have none.
  DifferenceStats differences;
};

struct CheckpointFigures {
  std::string path;
  std::string cover_field;
  std::vector<std::string> notes;
  std::size_t skipped = 0;  ///< Records that had no usable position or value.
  std::size_t outside = 0;
  std::size_t on_blank_cells = 0;
  DifferenceStats differences{};
  std::vector<CoverFigures> covers{};  ///< Numbers by their value, and then words.
  std::vector<ComparedShot> worst{};   ///< The worst first.

  /// Fills in the last three.
  void measure(std::vector<ComparedShot> compared);
};

/// The lines for the terminal, without the notes.
std::vector<std::string> describe(const CheckpointFigures& figures);

}  // namespace nlpum::plugin
