// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "adaptive/region/candidates.hpp"
#include "adaptive/survey/survey.hpp"

namespace nlpum::adaptive {

/// A trial patch at one of the points, fitted with every candidate model.
struct Probe {
  Point site;
  double log_radius = 0;
  /// How the distances to the 4th and 16th nearest points compare: 1/2 on a plane, 1/4 on a line.
  double spread = 0;
  double contour_share = 0;
  double contour_step = 0;
  double noise = 0;  ///< The standard deviation that its best model finds, or that the user gave.
  /// The log-likelihood that each model falls short of the best by.
  std::array<float, kCandidates.size()> losses{};
  /// In squares of the whole relief.
  std::array<float, kCandidates.size()> variances{};
};

/// How many neighbouring probes choose a model together.
constexpr std::size_t kPool = 24;

/// How many probes the whole survey gets. They are evenly spread through the sorted points.
std::size_t probe_count(const PointTree& tree);

/// `count` of those, from `first` on. Cliffs are taken out first, or a single one would pass for
/// rough ground or noise.
std::vector<Probe> take_probes(const Survey& survey, std::size_t first, std::size_t count,
                               double lowest_cliff, int threads);

/// Where the probes stand, with their numbers for z.
std::vector<Point> numbered_sites(std::span<const Probe> probes, std::size_t first);

}  // namespace nlpum::adaptive
