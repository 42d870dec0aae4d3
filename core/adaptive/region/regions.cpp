// SPDX-License-Identifier: MIT
#include "adaptive/region/regions.hpp"

#include <cmath>

#include "adaptive/region/constants.hpp"
#include "base/parallel.hpp"

namespace nlpum::adaptive {
namespace {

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
  // In a small set the probes overlap. The lead is raised so that no point counts many times.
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

RegionModel describe(Pool pool, const IndexedInput& input, const AdaptiveOptions& options) {
  const PointTree& tree = input.tree();
  const bool may_be_noisy = options.noise != 0.0 || input.has_noise();
  const double relief = tree.heights().length();
  const std::size_t best = best_model(pool, tree.points().size(), may_be_noisy);
  const double variance =
      quantile(pool, pool.size() / 2, [&](const Probe* probe) { return probe->variances[best]; });
  RegionModel region{kCandidates[best], variance * relief * relief, kCandidates[best].nugget > 0};
  if (const double spread = mean(pool, &Probe::spread); spread < kLinesSpread) {
    region.sampling = Sampling::kLines;
    region.linearity = std::min((kLinesSpread - spread) / (kLinesSpread - kPlainLinesSpread), 1.0);
  }
  if (mean(pool, &Probe::contour_fraction) > kContourFraction) {
    region.model = kContourModel;
    region.noisy = false;
    region.linearity = 1;
    region.sampling = Sampling::kLines;
    const auto seen = static_cast<std::size_t>(std::ranges::count_if(
        pool, [](const Probe* probe) { return std::isfinite(probe->contour_step); }));
    region.contour_interval = std::min(quantile(pool, seen / 2, &Probe::contour_step), relief);
  }
  const double noise = quantile(pool, pool.size() / 2, &Probe::noise);
  region.noise = input.has_noise() ? noise : options.noise.value_or(region.noisy ? noise : 0);
  region.usual_radius = std::exp(mean(pool, &Probe::log_radius));
  return region;
}

}  // namespace

double lowest_cliff(const AdaptiveOptions& options, double quantum) {
  // Rounded heights jump by one unit even on a smooth slope, which must not count as a cliff.
  return options.cliffs ? std::max(options.min_cliff, kLowestCliffInQuanta * quantum) : Range{}.low;
}

Buffer<RegionModel> pool_probes(const IndexedInput& input, const AdaptiveOptions& options,
                                std::span<const Probe> all, const PointTree& sites,
                                std::span<const Probe> wanted, int threads) {
  Buffer<RegionModel> regions(wanted.size());
  parallel_for(wanted.size(), threads, [&](std::size_t i) {
    std::array<PointTree::Neighbour, kPool> room{};
    // The search is centred slightly off the site, so that gridded probes do not tie.
    const double radius = std::exp(wanted[i].log_radius);
    const auto nearest =
        sites.nearest(wanted[i].site.x + 0.0137 * radius, wanted[i].site.y + 0.0293 * radius, room);
    std::array<const Probe*, kPool> pool{};
    std::ranges::transform(nearest, pool.begin(), [&](const PointTree::Neighbour& neighbour) {
      return &all[static_cast<std::size_t>(neighbour.point->z)];
    });
    regions.data()[i] = describe(std::span(pool).first(nearest.size()), input, options);
  });
  return regions;
}

Regions::Regions(const AdaptiveOptions& options, double quantum, PointTree sites,
                 Buffer<RegionModel> regions)
    : quantum_(quantum),
      lowest_cliff_(adaptive::lowest_cliff(options, quantum)),
      sites_(std::move(sites)),
      regions_(std::move(regions)) {}

bool Regions::are_rough() const {
  const std::span<const RegionModel> all = regions_.items();
  const std::size_t count = std::min(all.size(), kRegionSamples);
  std::size_t smooth = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const RegionModel& region = all[i * all.size() / count];
    smooth += region.model.family == Family::kSmooth && region.model.nugget < kRoughNugget ? 1 : 0;
  }
  return 4 * smooth < count;
}

RegionModel Regions::model_at(const Disc& disc) const {
  const Point& site = *sites_.nearest(disc.x, disc.y).point;
  RegionModel region = regions_.items()[static_cast<std::size_t>(site.z)];
  Model& model = region.model;
  const double scale = region.usual_radius / disc.radius;
  model.core *= std::min(scale, kMostCoreScale);
  region.quantum = quantum_;
  // The kernels grow as the first, second and third power of distance.
  for (int power = 0; power <= static_cast<int>(model.family); ++power) {
    model.nugget *= scale;
  }
  model = regularised(model);
  return region;
}

}  // namespace nlpum::adaptive
