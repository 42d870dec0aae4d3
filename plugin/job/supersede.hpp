// SPDX-License-Identifier: MIT
#pragma once

#include "filter/cloud_loader.hpp"
#include "job/checkpoint_figures.hpp"

namespace nlpum::plugin {

/// How one source was laid over the later ones.
struct Overlap {
  std::string source;
  std::size_t points_replaced = 0;
  double blend_width = 0;
  DifferenceStats offset{};  ///< Its surface less a sample of the points that it replaced.
};

/// Makes one cloud of band.surveys, in which each has replaced the later ones within its footprint.
/// Outside that, their points are shifted to meet it.
std::vector<Overlap> supersede(LayerPoints& band, std::optional<double> noise, int threads);

}  // namespace nlpum::plugin
