// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <vector>

#include "adaptive/region/ground.hpp"
#include "adaptive/survey.hpp"

namespace nlpum::adaptive {

/// Chooses the kernel and the noise. One stencil has too few points to tell by, and these choices
/// vary slowly: so probes score every model, and neighbouring probes pool their scores.
class Regions {
 public:
  struct Region {
    Ground ground;
    double radius = 0;  ///< The unit of the model's lengths.
  };

  Regions(const Survey& survey, const AdaptiveOptions& options, int threads);

  /// With the model in the disc's units.
  [[nodiscard]] Ground ground_at(const Disc& disc) const;

  /// In z units; infinite if cliffs are off.
  [[nodiscard]] double lowest_cliff() const { return lowest_cliff_; }

 private:
  double quantum_;
  double lowest_cliff_;
  std::optional<PointTree> sites_;  ///< Of the probes. z is an index into regions_.
  std::vector<Region> regions_;
};

}  // namespace nlpum::adaptive
