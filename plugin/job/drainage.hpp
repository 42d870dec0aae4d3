// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "channel/channels.hpp"
#include "filter/known_lines.hpp"
#include "model/model.hpp"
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

/// `options` are those of `heights`. Adds what was done to `notes`.
Drainage settle_drainage(const Guides& guides, const Model& heights,
                         const std::optional<Model>& distances, const Options& options,
                         const stream::StreamOptions& cells, std::vector<std::string>& notes);

}  // namespace nlpum::plugin
