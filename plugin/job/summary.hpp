// SPDX-License-Identifier: MIT
// What a run found, for the terminal and for -report.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "job/checkpoint_figures.hpp"
#include "job/layer_job.hpp"
#include "job/validation.hpp"

namespace nlpum::plugin {

struct LayerSummary {
  LayerStats stats;
  std::optional<ValidationFigures> validation{};
};

struct BandSummary {
  std::string name;       ///< Empty without -bands.
  adaptive::Range cells;  ///< As they are stored. Blank cells do not count.

  [[nodiscard]] bool is_blank() const { return cells.low > cells.high; }
};

/// The files of -tiles, of all surfaces together.
struct TileCounts {
  std::size_t written = 0;
  std::size_t kept = 0;  ///< By -resume.
  std::vector<std::string> mosaics;
};

struct Summary {
  Grid grid;
  bool geographic = false;
  std::vector<LayerSummary> layers{};
  std::vector<BandSummary> bands{};
  std::optional<TileCounts> tiles{};
  std::optional<CheckpointFigures> checkpoints{};
  std::optional<double> share_far_outside{};  ///< Of the raster, beyond the survey's footprint.
};

/// The readers' notes, the size of the raster, and the ranges of the points and of the cells.
std::vector<std::string> summary_lines(const Summary& summary, const std::string& destination);

/// What -validate prints.
std::vector<std::string> validation_lines(const Summary& summary);

/// What -checkpoints prints. It is empty without that flag.
std::vector<std::string> checkpoint_lines(const Summary& summary);

}  // namespace nlpum::plugin
