// SPDX-License-Identifier: MIT
#include "adaptive/region/probe.hpp"

#include "adaptive/cliff/finder.hpp"
#include "adaptive/cover/cover.hpp"
#include "adaptive/patch/uncertainty.hpp"
#include "adaptive/region/sampling.hpp"
#include "adaptive/stencil/gatherer.hpp"
#include "base/parallel.hpp"

namespace nlpum::adaptive {
namespace {

/// One probe to this many points, and in a large set to fewer, where regions may be wider.
constexpr double kPointsPerProbe = 48;
constexpr double kPointsPerProbeWhenMany = 256;
constexpr double kManyProbes = 1024;
constexpr std::size_t kProbesInATask = 32;
/// Losses beyond this count only by their logarithm, so that one odd place cannot sway a region.
constexpr double kLargeLoss = 12;
/// As a share of the relief. Below it, rounding would choose the model.
constexpr double kRoundingError = 1e-7;

void place(const PointTree& tree, Gatherer& gatherer, Probe& probe, Patch& patch) {
  const Spacing spacing = spacing_at(tree, probe.site);
  probe.log_radius = std::log(spacing.radius);
  probe.spread = spacing.spread;
  // Off the point, so that gridded neighbours do not tie.
  patch.site = {{probe.site.x + 0.0137 * spacing.radius, probe.site.y + 0.0293 * spacing.radius,
                 spacing.radius}};
  gatherer.gather(patch.site, Layout::kScattered, patch.stencil);
  patch.heights = patch.stencil.z;
  probe.contour_share = contour_share(patch.stencil);
  probe.contour_step = contour_step(patch.stencil);
}

void set_losses(Probe& probe, int freedom) {
  const float best = std::ranges::min(probe.variances);
  for (std::size_t m = 0; m < kCandidates.size(); ++m) {
    const double loss = freedom / 2.0 * std::log(probe.variances[m] / best);
    probe.losses[m] = static_cast<float>(kLargeLoss * std::log1p(loss / kLargeLoss));
  }
}

void run(const Survey& survey, std::span<Probe> probes, double lowest_cliff) {
  const PointTree& tree = survey.tree();
  const double relief = tree.heights().length() > 0 ? tree.heights().length() : 1;
  Gatherer gatherer(survey);
  std::vector<Patch> patches(probes.size());
  std::vector<Problem> problems;
  for (std::size_t i = 0; i < probes.size(); ++i) {
    Patch& patch = patches[i];
    place(tree, gatherer, probes[i], patch);
    patch.ground.variance = square(kRoundingError * relief);
    problems.push_back({&patch.stencil, &patch.heights, &patch.fit});
  }
  solve(problems);
  CliffFinder(lowest_cliff).find(patches);
  for (std::size_t m = 0; m < kCandidates.size(); ++m) {
    for (Patch& patch : patches) {
      patch.fit.model = steadied(kCandidates[m]);
    }
    solve(problems);
    for (std::size_t i = 0; i < probes.size(); ++i) {
      const double variance = std::min(patches[i].fit.variance / relief / relief, 1e9);
      probes[i].variances[m] = static_cast<float>(variance + square(kRoundingError));
      const auto tried = std::span(probes[i].variances).first(m + 1);
      if (patches[i].stencil.noise >= 0) {
        probes[i].noise = patches[i].stencil.noise;
      } else if (tried.back() == std::ranges::min(tried) && patches[i].fit.solved()) {
        probes[i].noise = kCandidates[m].nugget > 0 ? std::sqrt(noise_variance(patches[i])) : 0;
      }
    }
  }
  for (std::size_t i = 0; i < probes.size(); ++i) {
    set_losses(probes[i], patches[i].stencil.freedom());
  }
}

}  // namespace

std::size_t probe_count(const PointTree& tree) {
  const auto size = static_cast<double>(tree.points().size());
  const double wanted =
      std::max(std::min(size / kPointsPerProbe, kManyProbes), size / kPointsPerProbeWhenMany);
  return std::max(static_cast<std::size_t>(wanted), std::min(tree.points().size(), kPool));
}

std::vector<Probe> take_probes(const Survey& survey, std::size_t first, std::size_t count,
                               double lowest_cliff, int threads) {
  const std::size_t total = probe_count(survey.tree());
  std::vector<Probe> probes(count);
  for (std::size_t i = 0; i < count; ++i) {
    probes[i].site = survey.tree().sample(2 * (first + i) + 1, 2 * total);
  }
  parallel_chunks(count, kProbesInATask, threads, [&](std::size_t start, std::size_t size) {
    run(survey, std::span(probes).subspan(start, size), lowest_cliff);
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
