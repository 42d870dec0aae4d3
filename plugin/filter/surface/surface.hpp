// SPDX-License-Identifier: MIT
#pragma once

#include "filter/surface/ground_filter.hpp"
#include "filter/surface/uses.hpp"

namespace nlpum::plugin {

/// One band's points from all sources, sorted by their use.
struct SortedClouds {
  std::array<Cloud, kUseCount> clouds;
  adaptive::Box box;
  /// The half-open ranges of the candidates that came from sources with ground classes.
  std::vector<std::array<std::size_t, 2>> unneeded;
};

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
  Cloud base;  ///< The ground, for -surface height.
  std::vector<std::string> notes;
  /// With keep_labels, and if the filter ran: its findings, and the points that it was given.
  std::shared_ptr<FoundGround> found;
  Cloud candidates;
};

/// Picks the points of the surface that -surface names. Throws if there can be none.
SurfacePoints choose_surface(SortedClouds sorted, const SurfaceOptions& options);

}  // namespace nlpum::plugin
