// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "cloud/cloud.hpp"
#include "filter/surface/uses.hpp"

namespace nlpum::plugin {

struct SortedSource {
  std::string path;
  std::size_t place = 0;  ///< Among the sources that were given. The tiles of a set share one.
  UseStats uses;
  bool is_damaged = false;     ///< Then its points are to be left out.
  bool is_classified = false;  ///< Whether its classes say where its ground is, if it has any.
};

/// One band's points, sorted by their use. Each cloud holds them source by source.
struct SortedClouds {
  std::array<Cloud, kUseCount> clouds;
  std::vector<SortedSource> sources;

  using Choice = std::function<bool(const SortedSource&)>;
  /// Takes the points of the chosen sources out of one cloud.
  Cloud take(PointUse use, const Choice& is_chosen);
  /// Takes all the points of the sources that have this place.
  SortedClouds take_sources(std::size_t place);
  void drop_damaged_sources();
  /// Sets is_classified.
  void judge_classes(const ClassMeanings& meanings);
  /// Of the points of any use or none.
  [[nodiscard]] adaptive::Box box() const;
};

}  // namespace nlpum::plugin
