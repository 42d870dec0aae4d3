// SPDX-License-Identifier: MIT
#include "adaptive/region/regions.hpp"

#include <cmath>

#include "base/parallel.hpp"

namespace nlpum::adaptive {
namespace {

// Leads, in log-likelihood, that a model needs: over the thin plate, and in each probe over
// honouring the points.
constexpr double kLeadOverPlate = 3;
constexpr double kLeadForNoise = 0.3;

/// Thresholds on a pool's mean Probe::spread and Probe::contour_share.
constexpr double kLinesSpread = 0.42;
constexpr double kPlainLinesSpread = 0.35;
constexpr double kContourShare = 0.35137;
/// A core many times a small disc's radius would make its system singular.
constexpr double kMostCoreScale = 2;

using Pool = std::span<const Probe* const>;

double mean(Pool pool, double Probe::*field) {
  double sum = 0;
  for (const Probe* probe : pool) {
    sum += probe->*field;
  }
  return sum / static_cast<double>(pool.size());
}

template <class Value>
double quantile(Pool pool, std::size_t rank, const Value& value) {
  std::array<double, kPool> values{};
  const auto last = std::ranges::transform(pool, values.begin(), value).out;
  std::nth_element(values.begin(), values.begin() + rank, last);
  return values[rank];
}

std::size_t best_model(Pool pool, std::size_t points, bool may_be_noisy) {
  std::array<double, kCandidates.size()> losses{};
  for (const Probe* probe : pool) {
    std::ranges::transform(losses, probe->losses, losses.begin(), std::plus());
  }
  // In a small set the probes share their points, and must not count them many times.
  const auto size = static_cast<double>(pool.size());
  const double fresh = std::min(static_cast<double>(points) / (size * kStencilSize), 1.0);
  for (std::size_t m = 1; m < kCandidates.size(); ++m) {
    // The index breaks ties, as between models that all fit exactly.
    losses[m] += kLeadOverPlate / fresh + 1e-3 * static_cast<double>(m);
    if (kCandidates[m].nugget > 0) {
      losses[m] += may_be_noisy ? kLeadForNoise * size : Range{}.low;
    }
  }
  return std::ranges::min_element(losses) - losses.begin();
}

Region describe(Pool pool, const Survey& survey, const AdaptiveOptions& options) {
  const PointTree& tree = survey.tree();
  const bool may_be_noisy = options.noise != 0.0 || survey.has_noise();
  const double relief = tree.heights().length();
  const std::size_t best = best_model(pool, tree.points().size(), may_be_noisy);
  const double variance =
      quantile(pool, pool.size() / 2, [&](const Probe* probe) { return probe->variances[best]; });
  Ground ground{kCandidates[best], variance * relief * relief, kCandidates[best].nugget > 0};
  if (const double spread = mean(pool, &Probe::spread); spread < kLinesSpread) {
    ground.layout = Layout::kLines;
    ground.linearity = std::min((kLinesSpread - spread) / (kLinesSpread - kPlainLinesSpread), 1.0);
  }
  if (mean(pool, &Probe::contour_share) > kContourShare) {
    ground.model = kContourModel;
    ground.noisy = false;
    ground.linearity = 1;
    ground.layout = Layout::kLines;
    const auto seen = static_cast<std::size_t>(std::ranges::count_if(
        pool, [](const Probe* probe) { return std::isfinite(probe->contour_step); }));
    ground.contour_interval = std::min(quantile(pool, seen / 2, &Probe::contour_step), relief);
  }
  const double noise = quantile(pool, pool.size() / 2, &Probe::noise);
  ground.noise = survey.has_noise() ? noise : options.noise.value_or(ground.noisy ? noise : 0);
  return {ground, std::exp(mean(pool, &Probe::log_radius))};
}

}  // namespace

double lowest_cliff(const AdaptiveOptions& options, double quantum) {
  // Rounded heights step by one unit on the smoothest slope.
  return options.cliffs ? std::max(options.min_cliff, 1.5 * quantum) : Range{}.low;
}

Buffer<Region> pool_probes(const Survey& survey, const AdaptiveOptions& options,
                           std::span<const Probe> all, const PointTree& sites,
                           std::span<const Probe> wanted, int threads) {
  Buffer<Region> regions(wanted.size());
  parallel_for(wanted.size(), threads, [&](std::size_t i) {
    std::array<PointTree::Neighbour, kPool> room{};
    // Off the site, so that gridded probes do not tie.
    const double radius = std::exp(wanted[i].log_radius);
    const auto nearest =
        sites.nearest(wanted[i].site.x + 0.0137 * radius, wanted[i].site.y + 0.0293 * radius, room);
    std::array<const Probe*, kPool> pool{};
    std::ranges::transform(nearest, pool.begin(), [&](const PointTree::Neighbour& neighbour) {
      return &all[static_cast<std::size_t>(neighbour.point->z)];
    });
    regions.data()[i] = describe(std::span(pool).first(nearest.size()), survey, options);
  });
  return regions;
}

Regions::Regions(const AdaptiveOptions& options, double quantum, PointTree sites,
                 Buffer<Region> regions)
    : quantum_(quantum),
      lowest_cliff_(adaptive::lowest_cliff(options, quantum)),
      sites_(std::move(sites)),
      regions_(std::move(regions)) {}

Ground Regions::ground_at(const Disc& disc) const {
  std::array<PointTree::Neighbour, 1> room{};
  const Point& site = *sites_.nearest(disc.x, disc.y, room).front().point;
  const Region& region = regions_.items()[static_cast<std::size_t>(site.z)];
  Ground ground = region.ground;
  Model& model = ground.model;
  const double scale = region.radius / disc.radius;
  model.core *= std::min(scale, kMostCoreScale);
  ground.quantum = quantum_;
  ground.usual_radius = region.radius;
  // The kernels grow as the first, second and third power of distance.
  for (int power = 0; power <= static_cast<int>(model.family); ++power) {
    model.nugget *= scale;
  }
  model = steadied(model);
  return ground;
}

}  // namespace nlpum::adaptive
