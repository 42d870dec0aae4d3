// SPDX-License-Identifier: MIT
#include "job/summary.hpp"

#include <cpl_string.h>

#include <cmath>

#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

std::string from_low_to_high(const adaptive::Range& range) {
  return CPLSPrintf("from %g to %g", range.low, range.high);
}

std::string size_line(const Summary& summary) {
  std::size_t points = 0;
  std::size_t repeats = 0;
  adaptive::Range heights;
  for (const LayerSummary& layer : summary.layers) {
    if (layer.stats.twin) continue;
    points += layer.stats.points_read;
    repeats += layer.stats.repeats.value();
    heights.add(layer.stats.heights);
  }
  const Grid& grid = summary.grid;
  const std::size_t bands = summary.bands.size();
  std::string line = bands > 1 ? std::to_string(bands) + " bands of " : "";
  line +=
      CPLSPrintf("%d x %d cells of %g x %g", grid.columns, grid.rows, grid.x_step, -grid.y_step);
  line += ", from " + std::to_string(points) + (points == 1 ? " point" : " points");
  if (repeats > 0) {
    line += ", of which " + std::to_string(repeats) +
            (repeats == 1 ? " repeats a position" : " repeat a position");
  }
  return line + "; z " + from_low_to_high(heights);
}

std::string band_line(const Summary& summary, std::size_t i) {
  const BandSummary& band = summary.bands[i];
  std::string line;
  if (summary.bands.size() > 1 || !band.name.empty()) {
    line = "band " + std::to_string(i + 1) + (band.name.empty() ? "" : ", " + band.name) + ": ";
  }
  return line + (band.is_blank() ? "every cell is blank" : "cells " + from_low_to_high(band.cells));
}

/// In place of a line for each of many dates or columns.
void add_lines_for_all(const Summary& summary, std::vector<std::string>& lines) {
  const LayerStats* worst = nullptr;
  for (const LayerSummary& layer : summary.layers) {
    const std::optional<FitCheck>& fit = layer.stats.fit;
    if (fit && (worst == nullptr ||
                std::abs(fit->largest_miss) > std::abs(worst->fit.value().largest_miss)))
      worst = &layer.stats;
  }
  if (worst != nullptr)
    lines.push_back(worst->name + ", which misses most: " + describe(worst->fit.value()));
  lines.push_back(band_line(summary, 0));
  lines.push_back("bands 2 to " + std::to_string(summary.bands.size() - 1) +
                  ": -report lists them");
  lines.push_back(band_line(summary, summary.bands.size() - 1));
}

}  // namespace

std::vector<std::string> summary_lines(const Summary& summary, const std::string& destination) {
  constexpr std::size_t kMostListed = 8;
  const bool is_long = summary.layers.size() > kMostListed && summary.layers[0].stats.group;
  std::vector<std::string> lines;
  std::size_t unlisted = 0;
  for (const LayerSummary& layer : summary.layers) {
    const std::vector<std::string>& notes = layer.stats.notes;
    if (is_long && lines.size() >= kMostListed) {
      unlisted += notes.size();
    } else {
      lines.insert(lines.end(), notes.begin(), notes.end());
    }
  }
  if (unlisted > 0)
    lines.push_back("further notes, which -report lists: " + std::to_string(unlisted));
  if (summary.checkpoints)
    lines.insert(lines.end(), summary.checkpoints->notes.begin(), summary.checkpoints->notes.end());
  constexpr double kMuchOutside = 0.2;
  if (const double share = summary.share_far_outside.value_or(0); share >= kMuchOutside) {
    lines.emplace_back(
        CPLSPrintf("about %.0f%% of the raster lies far outside the survey; -a "
                   "nlpum:mask=footprint leaves that blank",
                   100 * share));
  }
  lines.push_back(destination + ": " + size_line(summary));
  if (const std::optional<TileCounts>& tiles = summary.tiles) {
    lines.push_back("tiles written: " + std::to_string(tiles->written) +
                    (tiles->kept > 0 ? ", and kept: " + std::to_string(tiles->kept) : "") +
                    "; to see them as one, open " + join(tiles->mosaics));
  }
  if (is_long) {
    add_lines_for_all(summary, lines);
    return lines;
  }
  for (const LayerSummary& layer : summary.layers) {
    const LayerStats& stats = layer.stats;
    for (const std::string& line : describe(stats.values))
      lines.push_back(stats.prefix(summary.layers.size()) + line);
    if (!stats.fit || stats.twin) continue;
    lines.push_back(stats.prefix(summary.layers.size()) + describe(*stats.fit));
  }
  for (std::size_t i = 0; i < summary.bands.size(); ++i) lines.push_back(band_line(summary, i));
  return lines;
}

std::vector<std::string> validation_lines(const Summary& summary) {
  std::vector<std::string> lines;
  for (const LayerSummary& layer : summary.layers) {
    if (!layer.validation) continue;
    const std::string prefix = layer.stats.prefix(summary.layers.size());
    for (const std::string& line : describe(*layer.validation, summary.geographic))
      lines.push_back(prefix + line);
  }
  return lines;
}

std::vector<std::string> checkpoint_lines(const Summary& summary) {
  return summary.checkpoints ? describe(*summary.checkpoints) : std::vector<std::string>();
}

}  // namespace nlpum::plugin
