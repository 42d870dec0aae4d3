// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "adaptive/common/stencil.hpp"
#include "adaptive/input/indexed_input.hpp"
#include "adaptive/region/constants.hpp"
#include "index/point_tree.hpp"

namespace nlpum::adaptive {

/// The fraction of the central points whose neighbours of equal height lie along a line.
double contour_fraction(const Stencil& stencil);

/// The step from the first point's height to the next one above or below, whichever is larger: a
/// map may have lines at half its interval. It is infinite if all heights are equal.
double contour_step(const Stencil& stencil);

/// The unit that the heights are rounded to, or 0 if they take few levels or uneven ones.
double height_quantum(const PointTree& tree);

/// A trial patch at one of the points, fitted with every candidate model.
struct Probe {
  Point site;
  double log_radius = 0;
  /// How the distances to the 4th and 16th nearest points compare: 1/2 on a plane, 1/4 on a line.
  double spread = 0;
  double contour_fraction = 0;
  double contour_step = 0;
  double given_noise = 0;  ///< The mean of those that its points came with.
  double noise_ceiling = 0;
  /// The standard deviation that each model finds, divided by the range of all heights.
  std::array<float, kCandidates.size()> noises{};
  /// The log-likelihood that each model falls short of the best by.
  std::array<float, kCandidates.size()> losses{};
  /// Each model's RbfFit::variance, divided by the squared range of all heights.
  std::array<float, kCandidates.size()> variances{};
};

/// How many probes the whole survey gets. They are evenly spread through the sorted points.
std::size_t probe_count(const PointTree& tree);

/// Fits `count` of those probes, starting at number `first`. Cliffs are taken out first, or one
/// cliff would be mistaken for rough terrain or noise.
std::vector<Probe> take_probes(const IndexedInput& input, std::size_t first, std::size_t count,
                               double lowest_cliff, int threads);

/// The probes' positions, with each probe's index as z.
std::vector<Point> numbered_sites(std::span<const Probe> probes, std::size_t first);

}  // namespace nlpum::adaptive
