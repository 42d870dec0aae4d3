// SPDX-License-Identifier: MIT
#include "adaptive/region/probe.hpp"

#include <cmath>
#include <numeric>
#include <vector>

#include "adaptive/cliff/finder.hpp"
#include "adaptive/cover/cover.hpp"
#include "adaptive/patch/uncertainty.hpp"
#include "adaptive/region/constants.hpp"
#include "adaptive/region/noise_ceiling.hpp"
#include "adaptive/stencil/selector.hpp"
#include "base/parallel.hpp"

namespace nlpum::adaptive {
namespace {

constexpr std::size_t kProbesInATask = 32;

void place(const PointTree& tree, StencilSelector& selector, Probe& probe, Patch& patch) {
  const Spacing spacing = spacing_at(tree, probe.site);
  probe.log_radius = std::log(spacing.radius);
  probe.spread = spacing.near_radius / spacing.radius;
  // The disc is centred slightly off the point, so that gridded neighbours do not tie.
  patch.site = {{probe.site.x + 0.0137 * spacing.radius, probe.site.y + 0.0293 * spacing.radius,
                 spacing.radius}};
  selector.select(patch.site, patch.stencil);
  patch.heights = patch.stencil.z;
  probe.given_noise = patch.stencil.noise;
  probe.noise_ceiling = noise_ceiling(patch.stencil);
  probe.contour_fraction = contour_fraction(patch.stencil);
  probe.contour_step = contour_step(patch.stencil);
}

void set_losses(Probe& probe, int freedom) {
  const float best = std::ranges::min(probe.variances);
  for (std::size_t m = 0; m < kCandidates.size(); ++m) {
    const double loss = freedom / 2.0 * std::log(probe.variances[m] / best);
    probe.losses[m] = static_cast<float>(loss);
  }
}

void run(const IndexedInput& input, std::span<Probe> probes, double lowest_cliff) {
  const PointTree& tree = input.tree();
  const double relief = input.heights().length() > 0 ? input.heights().length() : 1;
  StencilSelector selector(input);
  std::vector<Patch> patches(probes.size());
  std::vector<Problem> problems;
  for (std::size_t i = 0; i < probes.size(); ++i) {
    Patch& patch = patches[i];
    place(tree, selector, probes[i], patch);
    patch.region.variance = square(kRoundingError * relief);
    problems.push_back({&patch.stencil, &patch.heights, &patch.fit});
  }
  solve(problems);
  CliffFinder(lowest_cliff).find(patches);
  for (std::size_t m = 0; m < kCandidates.size(); ++m) {
    for (Patch& patch : patches) {
      patch.fit.model = regularised(kCandidates[m]);
    }
    solve(problems, true);
    for (std::size_t i = 0; i < probes.size(); ++i) {
      const double variance = std::min(patches[i].fit.variance / relief / relief, 1e9);
      probes[i].variances[m] = static_cast<float>(variance + square(kRoundingError));
      probes[i].noises[m] = kCandidates[m].nugget > 0 && patches[i].fit.solved()
                                ? static_cast<float>(std::sqrt(noise_variance(patches[i])) / relief)
                                : 0;
    }
  }
  for (std::size_t i = 0; i < probes.size(); ++i) {
    set_losses(probes[i], patches[i].stencil.freedom());
  }
}

}  // namespace

double contour_fraction(const Stencil& stencil) {
  int central = 0;
  int on_lines = 0;
  for (int i = 0; i < stencil.size; ++i) {
    if (stencil.radius_squared(i) > kContourTestRadiusSquared) {
      continue;
    }
    double xx = 0;
    double xy = 0;
    double yy = 0;
    int level_with = 0;
    for (int j = 0; j < stencil.size; ++j) {
      if (stencil.z[j] == stencil.z[i] && j != i &&
          stencil.distance_squared(i, j) < kContourTestRadiusSquared) {
        const Vector offset{stencil.x[j] - stencil.x[i], stencil.y[j] - stencil.y[i]};
        xx += offset.x * offset.x;
        xy += offset.x * offset.y;
        yy += offset.y * offset.y;
        ++level_with;
      }
    }
    ++central;
    on_lines += level_with >= 2 && xx * yy - xy * xy < kLineLike * square(xx + yy) ? 1 : 0;
  }
  return on_lines / std::max<double>(central, 1);
}

double contour_step(const Stencil& stencil) {
  Range above;
  Range below;
  for (int i = 1; i < stencil.size; ++i) {
    if (const double rise = stencil.z[i] - stencil.z[0]; rise != 0) {
      (rise > 0 ? above : below).add(std::abs(rise));
    }
  }
  const auto [least, most] = std::minmax(above.low, below.low);
  return std::isfinite(most) ? most : least;
}

double height_quantum(const PointTree& tree) {
  std::vector<double> heights(std::min(tree.points().size(), kHeightSamples));
  for (std::size_t i = 0; i < heights.size(); ++i) {
    heights[i] = tree.sample(i, heights.size()).z;
  }
  std::ranges::sort(heights);
  // Only frequent heights count as levels, because merged points have heights between the levels.
  const auto often = static_cast<std::ptrdiff_t>(std::max<std::size_t>(heights.size() / 1000, 2));
  std::vector<double> levels;
  for (auto first = heights.begin(); first != heights.end();) {
    const auto last = std::upper_bound(first, heights.end(), *first);
    if (last - first >= often) {
      levels.push_back(*first);
    }
    first = last;
  }
  if (levels.size() < kFewestLevels) {
    return 0;
  }
  std::adjacent_difference(levels.begin(), levels.end(), levels.begin());
  std::sort(levels.begin() + 1, levels.end());
  const double quantum = levels[levels.size() / 4];
  return levels[3 * levels.size() / 4] < kEvenLevelsRatio * quantum ? quantum : 0;
}

std::size_t probe_count(const PointTree& tree) {
  const auto size = static_cast<double>(tree.points().size());
  const double wanted =
      std::max(std::min(size / kPointsPerProbe, kManyProbes), size / kPointsPerProbeWhenMany);
  return std::max(static_cast<std::size_t>(wanted), std::min(tree.points().size(), kPool));
}

std::vector<Probe> take_probes(const IndexedInput& input, std::size_t first, std::size_t count,
                               double lowest_cliff, int threads) {
  const std::size_t total = probe_count(input.tree());
  std::vector<Probe> probes(count);
  for (std::size_t i = 0; i < count; ++i) {
    probes[i].site = input.tree().sample(2 * (first + i) + 1, 2 * total);
  }
  parallel_chunks(count, kProbesInATask, threads, [&](std::size_t start, std::size_t size) {
    run(input, std::span(probes).subspan(start, size), lowest_cliff);
  });
  return probes;
}

std::vector<Point> numbered_sites(std::span<const Probe> probes, std::size_t first) {
  std::vector<Point> sites(probes.size());
  for (std::size_t i = 0; i < probes.size(); ++i) {
    sites[i] = {probes[i].site.x, probes[i].site.y, static_cast<double>(first + i)};
  }
  return sites;
}

}  // namespace nlpum::adaptive
