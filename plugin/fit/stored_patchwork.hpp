// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <optional>

#include "adaptive/patchwork.hpp"
#include "fit/stored_tree.hpp"

namespace nlpum::plugin {

struct StoredSurvey {
  StoredTree tree;
  std::optional<StoredTree> noise;
  Options options;

  [[nodiscard]] adaptive::Survey open() const;
};

/// All that the adaptive method works out once, before any tile.
struct StoredPatchwork {
  StoredSurvey survey;
  double usual_radius = 0;
  double height_quantum = 0;
  StoredTree probe_sites;
  StoredArray<adaptive::Region> regions;

  [[nodiscard]] std::shared_ptr<const adaptive::Patchwork> open(int threads) const;
};

/// The very patchwork that would be made in memory. The cloud is stored, and is on the plane, as
/// are the lines in the options.
StoredPatchwork store_patchwork(Cloud cloud, const Options& options);

}  // namespace nlpum::plugin
