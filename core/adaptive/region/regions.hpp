// SPDX-License-Identifier: MIT
#pragma once

#include <span>

#include "adaptive/input/indexed_input.hpp"
#include "adaptive/patch/patch.hpp"
#include "adaptive/region/probe.hpp"

namespace nlpum::adaptive {

/// The lowest jump that counts as a cliff, in z units. It is infinite if cliffs are off. `quantum`
/// comes from height_quantum().
double lowest_cliff(const AdaptiveOptions& options, double quantum);

/// The region of each of the `wanted` probes. `sites` holds the numbered_sites() of them all.
Buffer<RegionModel> pool_probes(const IndexedInput& input, const AdaptiveOptions& options,
                                double quantum, std::span<const Probe> all, const PointTree& sites,
                                std::span<const Probe> wanted, int threads);

/// Gives the kernel and the noise for any disc. One stencil has too few points to choose them
/// reliably, and they vary slowly. So probes score every candidate model by REML, and neighbouring
/// probes pool their scores.
class Regions {
 public:
  Regions(const AdaptiveOptions& options, double quantum, PointTree sites,
          Buffer<RegionModel> regions);

  /// The region of the nearest probe.
  [[nodiscard]] const RegionModel& at(double x, double y) const;

  [[nodiscard]] bool has_contours() const;

  /// The share of the regions whose points are scattered, and on rough ground or noisy.
  [[nodiscard]] double rough_share() const;

  /// That region, with its model rescaled to the disc's radius.
  [[nodiscard]] RegionModel model_at(const Disc& disc) const;

  [[nodiscard]] double lowest_cliff() const { return lowest_cliff_; }

 private:
  double quantum_;
  double lowest_cliff_;
  /// The probes' positions, with an index into regions_ as z.
  PointTree sites_;
  Buffer<RegionModel> regions_;
};

}  // namespace nlpum::adaptive
