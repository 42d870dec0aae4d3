// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "channel/channels.hpp"
#include "filter/known_lines.hpp"
#include "model/model.hpp"
#include "model/water_layer.hpp"
#include "stream/streams.hpp"

namespace nlpum::plugin {

/// What -channels and -streams do to a surface. It is settled before any cell is computed, and can
/// be sent to workers.
struct Drainage {
  channel::Beds beds;
  stream::Profiles profiles;
  double metres_per_degree = 0;  ///< 0 unless x and y are geographic.

  /// `distances` is to the nearest point. Channels need it.
  [[nodiscard]] Surface apply(Surface surface, const std::optional<Model>& distances,
                              int threads) const;
};

/// The models of one layer that its drainage is settled from.
struct DrainageModels {
  const Model& heights;
  const std::optional<Model>& distances;  ///< Channels need this and the next.
  const std::optional<Model>& sections;
  const WaterLayer& water;
};

/// The surface that cross-sections are read from, if there are channels. Unless their noise is
/// given, it passes through the points: the shape of a sparse section would be taken for noise.
std::optional<Model> fit_sections(const Guides& guides, const Cloud& cloud, Options options);

/// `options` are those of the heights. Adds what was done to `notes`.
Drainage settle_drainage(const Guides& guides, const DrainageModels& models, const Options& options,
                         const stream::StreamOptions& cells, std::vector<std::string>& notes);

}  // namespace nlpum::plugin
