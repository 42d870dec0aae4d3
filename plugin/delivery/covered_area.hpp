// SPDX-License-Identifier: MIT
#pragma once

#include "delivery/tile.hpp"
#include "layout/layout.hpp"
#include "layout/outline.hpp"

namespace nlpum::plugin {

/// Where tiles may have something in them: the survey's footprint, or as far as a mask lets the
/// cells reach beyond it.
class CoveredArea {
 public:
  CoveredArea(const Layout& layout, const Limits& limits);

  /// The ranges of x that it takes up between these values of y, from west to east. They may
  /// overlap.
  [[nodiscard]] std::vector<Edges> spans(adaptive::Range y) const;
  [[nodiscard]] bool meets(const adaptive::Box& box) const;

  /// With no mask, drops the tiles that hold no point and have their centre outside the footprint.
  /// The footprint has a margin, which would otherwise ring a tiled survey with slivers.
  void drop_empty(std::vector<Tile>& tiles, std::span<const Cloud* const> clouds) const;

 private:
  Outline outline_;
  Grid grid_;
  bool geographic_;
  double radius_;
  bool is_masked_;
};

}  // namespace nlpum::plugin
