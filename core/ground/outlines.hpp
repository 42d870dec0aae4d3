// SPDX-License-Identifier: MIT
#pragma once

#include "ground/facets.hpp"

namespace nlpum::ground {

/// The full measure of smoothness, and of a drop.
constexpr int kFull = 127;

/// What lies between the samples of two neighbouring cells.
struct Border {
  static constexpr std::int8_t kNone = -1;  ///< As a smoothness: the cells have one sample.
  std::int8_t smoothness = 0;
  std::int8_t drop = 0;  ///< Negative for a rise.
};

/// How the samples that may be ground meet one another. Each has the cells that are nearest to it,
/// so a sample in a gap has a long outline.
class Outlines {
 public:
  /// The raster must have a rim of cells without samples, wider than kEdgeReach.
  Outlines(const LowestPoints& lowest, const Mask& ground);

  /// Takes the samples that are no longer ground away, and lets their neighbours meet.
  void keep(const Mask& ground);

  [[nodiscard]] const LowestPoints& lowest() const { return lowest_; }
  [[nodiscard]] const Voronoi& nearest() const { return nearest_; }
  [[nodiscard]] const Facet& facet(int sample) const { return facets_[sample]; }
  [[nodiscard]] bool is_surveyed(int cell) const { return footprint_[cell] != 0; }
  /// Towards every other one of kNeighbours. They are 0 unless both cells are surveyed.
  [[nodiscard]] const std::array<Border, 4>& borders(int cell) const { return borders_[cell]; }

 private:
  void measure(const Mask& has_changed);

  const LowestPoints& lowest_;
  Voronoi nearest_;
  Mask footprint_;
  std::vector<Facet> facets_;
  std::vector<std::array<Border, 4>> borders_;
};

}  // namespace nlpum::ground
