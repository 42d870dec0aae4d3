// SPDX-License-Identifier: MIT
#include "model/blunders.hpp"

#include <algorithm>

#include "adaptive/validation/blunders.hpp"
#include "model/planar.hpp"
#include "model/stored_patchwork.hpp"
#include "nlpum/outliers.hpp"

namespace nlpum::plugin {
namespace {

using adaptive::Suspect;
using Places = std::vector<std::size_t>;

struct DropSuspects {
  StoredTree all;

  std::vector<Suspect> operator()(PointBatch& batch, int threads) const {
    std::vector<Suspect> suspects = find_suspects(all.open(), batch.points, threads);
    Places places(suspects.size());
    std::ranges::transform(suspects, places.begin(), &Suspect::place);
    batch.drop_places(places);
    return suspects;
  }
};

struct TrySuspects {
  Slice slice;
  std::vector<Suspect> suspects;
  Broadcast<StoredPatchwork> rest;

  Places operator()(int threads) const {
    if (suspects.empty()) return {};
    const PointBatch batch = load(slice);
    return convict(rest.load().open(threads), suspects, batch.points, batch.noise);
  }
};

Places held_blunders(const PointBatch& batch, Options options) {
  options.adaptive.point_noise = batch.noise;
  const std::vector<bool> is_outlier = find_outliers(batch.points, options);
  Places places;
  for (std::size_t i = 0; i < is_outlier.size(); ++i) {
    if (is_outlier[i]) places.push_back(i);
  }
  return places;
}

}  // namespace

std::vector<Places> find_blunders(const Cloud& cloud, const Options& options) {
  if (!cloud.workspace()) return {held_blunders(cloud.held(), options)};
  const Planar planar = onto_plane(cloud, options);
  Cloud rest = planar.cloud;
  const auto suspects = rest.change(DropSuspects{store_tree(planar.cloud, 0)});
  if (rest.size() == 0 || rest.size() == cloud.size()) return std::vector<Places>(suspects.size());

  const StoredPatchwork patchwork = store_patchwork(std::move(rest), planar.options);
  const Broadcast<StoredPatchwork> broadcast = cloud.workspace()->broadcast(patchwork);
  return cloud.workspace()->gather(suspects.size(), [&](std::size_t i) {
    return TrySuspects{planar.cloud.parts()[i].slice, suspects[i], broadcast};
  });
}

}  // namespace nlpum::plugin
