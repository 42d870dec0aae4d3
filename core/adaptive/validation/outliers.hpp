// SPDX-License-Identifier: MIT
// Outliers are found in two passes. The first picks the suspects, whose heights are unlike their
// neighbours'. The second fits a surface to all other points, and tests each suspect against it.
#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

#include "adaptive/patch_set/preparation.hpp"

namespace nlpum::adaptive {

/// Ascending indices of points within one batch.
using Indices = std::vector<std::size_t>;

struct Suspect {
  std::size_t index = 0;
  double relief = 0;  ///< The median absolute deviation of its neighbours' heights.
};

/// Finds the suspects among `points`. `all` holds those and all other points, with no cell size.
/// `noise` is empty, or has a value for each of `points`.
std::vector<Suspect> find_suspects(const PointTree& all, std::span<const Point> points,
                                   std::span<const double> noise, int threads);

/// Returns the suspects that lie far from `rest`, the surface of the points that are not suspects.
/// `noise` is empty, or has a value for each of `points`.
Indices confirm_outliers(const std::shared_ptr<const PatchSet>& rest,
                         std::span<const Suspect> suspects, std::span<const Point> points,
                         std::span<const double> noise);

template <class Storage>
struct FindSuspects {
  typename Storage::BatchRef batch;
  typename Storage::Tree all;

  std::vector<Suspect> operator()(int threads) const {
    const auto& loaded = batch.load();
    return find_suspects(all.open(), loaded.points, loaded.noise, threads);
  }
};

template <class Storage>
struct ConfirmOutliers {
  typename Storage::BatchRef batch;
  std::vector<Suspect> suspects;
  typename Storage::template Shared<PreparedPatchSet<Storage>> rest;

  Indices operator()(int threads) const {
    if (suspects.empty()) {
      return {};
    }
    const auto& loaded = batch.load();
    return confirm_outliers(rest.load().open(threads), suspects, loaded.points, loaded.noise);
  }
};

/// Runs both passes, and returns the outliers of each batch. preparation.hpp describes a Storage.
/// The cloud and the lines in the options must be projected already.
template <class Storage>
std::vector<Indices> detect_outliers(const Storage& storage, const typename Storage::Cloud& cloud,
                                     const Options& options) {
  const std::vector<typename Storage::BatchRef> batches = storage.batches(cloud);
  std::vector<std::vector<Suspect>> suspects(batches.size());
  std::vector<Indices> indices(batches.size());
  std::size_t suspect_count = 0;
  {
    const typename Storage::Tree all = storage.index(cloud, 0);
    storage.run(
        batches.size(),
        [&](std::size_t i) {
          return FindSuspects<Storage>{batches[i], all};
        },
        [&](std::size_t i, std::vector<Suspect> found) {
          suspect_count += found.size();
          indices[i].resize(found.size());
          std::ranges::transform(found, indices[i].begin(), &Suspect::index);
          suspects[i] = std::move(found);
        });
  }
  std::vector<Indices> outliers(batches.size());
  if (suspect_count == 0 || suspect_count == cloud.size()) {
    return outliers;
  }

  const auto rest = prepare_patch_set(storage, storage.without(cloud, indices), options);
  const auto shared = storage.share(rest);
  storage.run(
      batches.size(),
      [&](std::size_t i) {
        return ConfirmOutliers<Storage>{batches[i], suspects[i], shared};
      },
      [&](std::size_t i, Indices found) { outliers[i] = std::move(found); });
  return outliers;
}

}  // namespace nlpum::adaptive
