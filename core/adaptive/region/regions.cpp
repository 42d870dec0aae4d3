// SPDX-License-Identifier: MIT
#include "adaptive/region/regions.hpp"

#include <cmath>

#include "adaptive/region/probe.hpp"
#include "adaptive/region/sampling.hpp"
#include "surface/parallel.hpp"

namespace nlpum::adaptive {
namespace {

constexpr std::size_t kPool = 24;
/// One probe to this many points, and in a large set to fewer, where regions may be wider.
constexpr double kPointsPerProbe = 48;
constexpr double kPointsPerProbeWhenMany = 256;
constexpr double kManyProbes = 1024;

// Leads, in log-likelihood, that a model needs: over the thin plate, and in each probe over
// honouring the points.
constexpr double kLeadOverPlate = 3;
constexpr double kLeadForNoise = 0.3;

/// Thresholds on a pool's mean Probe::spread and Probe::contour_share.
constexpr double kLinesSpread = 0.42;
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

Regions::Region describe(Pool pool, const PointTree& tree, bool may_be_noisy) {
  const double relief = tree.heights().length();
  const std::size_t best = best_model(pool, tree.points().size(), may_be_noisy);
  const double variance =
      quantile(pool, pool.size() / 2, [&](const Probe* probe) { return probe->variances[best]; });
  Ground ground{kCandidates[best], variance * relief * relief, kCandidates[best].nugget > 0};
  if (mean(pool, &Probe::spread) < kLinesSpread) {
    ground.layout = Layout::kLines;
  }
  if (mean(pool, &Probe::contour_share) > kContourShare) {
    ground.model = kContourModel;
    ground.noisy = false;
    ground.layout = Layout::kLines;
    ground.contour_interval = std::min(quantile(pool, pool.size() / 4, &Probe::least_rise), relief);
  }
  return {ground, std::exp(mean(pool, &Probe::log_radius))};
}

std::size_t probe_count(std::size_t points) {
  const auto size = static_cast<double>(points);
  const double wanted =
      std::max(std::min(size / kPointsPerProbe, kManyProbes), size / kPointsPerProbeWhenMany);
  return std::max(static_cast<std::size_t>(wanted), std::min(points, kPool));
}

}  // namespace

Regions::Regions(const Survey& survey, const AdaptiveOptions& options, int threads)
    : quantum_(height_quantum(survey.tree())),
      // Rounded heights step by one unit on the smoothest slope.
      lowest_cliff_(options.cliffs ? std::max(options.min_cliff, 1.5 * quantum_) : Range{}.low) {
  const PointTree& tree = survey.tree();
  const bool may_be_noisy = options.noise != 0.0 || survey.has_noise();
  const std::vector<Probe> probes =
      take_probes(survey, probe_count(tree.points().size()), lowest_cliff_, threads);
  std::vector<Point> sites(probes.size());
  for (std::size_t i = 0; i < probes.size(); ++i) {
    sites[i] = {probes[i].site.x, probes[i].site.y, static_cast<double>(i)};
  }
  const PointTree& site_tree = sites_.emplace(std::move(sites), 0, threads);
  regions_.resize(probes.size());
  parallel_for(probes.size(), threads, [&](std::size_t i) {
    std::array<PointTree::Neighbour, kPool> room{};
    // Off the site, so that gridded probes do not tie.
    const double radius = std::exp(probes[i].log_radius);
    const auto nearest = site_tree.nearest(probes[i].site.x + 0.0137 * radius,
                                           probes[i].site.y + 0.0293 * radius, room);
    std::array<const Probe*, kPool> pool{};
    std::ranges::transform(nearest, pool.begin(), [&](const PointTree::Neighbour& neighbour) {
      return &probes[static_cast<std::size_t>(neighbour.point->z)];
    });
    regions_[i] = describe(std::span(pool).first(nearest.size()), tree, may_be_noisy);
  });
}

Ground Regions::ground_at(const Disc& disc) const {
  std::array<PointTree::Neighbour, 1> room{};
  const Point& site = *sites_->nearest(disc.x, disc.y, room).front().point;
  const Region& region = regions_[static_cast<std::size_t>(site.z)];
  Ground ground = region.ground;
  Model& model = ground.model;
  const double scale = region.radius / disc.radius;
  model.core *= std::min(scale, kMostCoreScale);
  ground.quantum = quantum_;
  // The kernels grow as the first, second and third power of distance.
  for (int power = 0; power <= static_cast<int>(model.family); ++power) {
    model.nugget *= scale;
  }
  model = steadied(model);
  return ground;
}

}  // namespace nlpum::adaptive
