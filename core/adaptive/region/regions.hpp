// SPDX-License-Identifier: MIT
#pragma once

#include <span>

#include "adaptive/patch/ground.hpp"
#include "adaptive/region/probe.hpp"
#include "adaptive/survey/survey.hpp"

namespace nlpum::adaptive {

/// What holds round one probe.
struct Region {
  Ground ground;
  double radius = 0;  ///< The unit of the model's lengths.
};

/// In z units; infinite if cliffs are off. `quantum` is that of height_quantum().
double lowest_cliff(const AdaptiveOptions& options, double quantum);

/// The region of each of the `wanted` probes. `sites` holds the numbered_sites() of them all.
Buffer<Region> pool_probes(const Survey& survey, const AdaptiveOptions& options,
                           std::span<const Probe> all, const PointTree& sites,
                           std::span<const Probe> wanted, int threads);

/// Chooses the kernel and the noise. One stencil has too few points to tell by, and these choices
/// vary slowly: so probes score every model, and neighbouring probes pool their scores.
class Regions {
 public:
  Regions(const AdaptiveOptions& options, double quantum, PointTree sites, Buffer<Region> regions);

  /// With the model in the disc's units.
  [[nodiscard]] Ground ground_at(const Disc& disc) const;

  [[nodiscard]] double lowest_cliff() const { return lowest_cliff_; }

 private:
  double quantum_;
  double lowest_cliff_;
  PointTree sites_;  ///< Of the probes. z is an index into regions_.
  Buffer<Region> regions_;
};

}  // namespace nlpum::adaptive
