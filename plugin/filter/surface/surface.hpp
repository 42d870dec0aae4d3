// SPDX-License-Identifier: MIT
#pragma once

#include "filter/surface/ground_filter.hpp"
#include "filter/surface/sorted_clouds.hpp"
#include "support/crs.hpp"
#include "water/find/find.hpp"

namespace nlpum::plugin {

struct SurfaceOptions {
  ReadOptions read;
  std::string name;  ///< Of the sources, for messages.
  std::string crs_wkt;
  Units units;
  bool is_in_degrees = false;
  bool keep_labels = false;  ///< Whether the ground filter's findings are wanted afterwards.
  int threads = 1;
};

struct SurfacePoints {
  Cloud cloud;
  Cloud base;  ///< The ground, under the top and the height.
  std::vector<water::Body> water;
  std::vector<std::string> notes;
  /// With keep_labels, and if the filter ran: its findings, and the points that it was given.
  std::shared_ptr<FoundGround> found;
  Cloud candidates;
};

/// Picks the points of the surface that -surface names. Throws if there can be none.
SurfacePoints choose_surface(SortedClouds sorted, const SurfaceOptions& options);

}  // namespace nlpum::plugin
