// SPDX-License-Identifier: MIT
#include "adaptive/region/regions.hpp"

#include <cmath>

#include "adaptive/common/numerics.hpp"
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

template <class Value>
double median(Pool pool, const Value& value) {
  return quantile(pool, pool.size() / 2, value);
}

std::size_t best_model(Pool pool, std::size_t points, bool may_be_noisy) {
  std::array<double, kCandidates.size()> losses{};
  for (const Probe* probe : pool) {
    std::ranges::transform(losses, probe->losses, losses.begin(), std::plus());
  }
  // In a small set the probes overlap. The lead is raised so that no point counts many times.
  const auto size = static_cast<double>(pool.size());
  const double overlap =
      std::max(size * std::min(kStencilSize / static_cast<double>(points), 1.0), 1.0);
  for (std::size_t m = 0; m < kCandidates.size(); ++m) {
    // The index breaks ties, as between models that all fit exactly.
    losses[m] += (m < 3 ? kUsualModelCost * static_cast<double>(m) : kModelCost) * overlap +
                 1e-3 * static_cast<double>(m);
    losses[m] += kCandidates[m].nugget > 0 && !may_be_noisy ? HUGE_VAL : 0;
  }
  return std::ranges::min_element(losses) - losses.begin();
}

RegionModel describe(Pool pool, const IndexedInput& input, const AdaptiveOptions& options,
                     double quantum) {
  const PointTree& tree = input.tree();
  const double relief = input.heights().length();
  const std::size_t best =
      best_model(pool, tree.points().size(), options.noise != 0.0 || input.has_noise());
  const double variance = median(pool, [&](const Probe* probe) { return probe->variances[best]; });
  RegionModel region{kCandidates[best], variance * relief * relief, kCandidates[best].nugget > 0};
  region.linearity = smooth_step(mean(pool, &Probe::spread), kLinesSpread, kPlainLinesSpread);
  if (mean(pool, &Probe::contour_fraction) > kContourFraction) {
    // Every kernel fits well along the lines, so the likelihood cannot tell which is best.
    region.model = kCandidates.front();
    region.noisy = false;
    region.linearity = 1;
    const auto seen = static_cast<std::size_t>(std::ranges::count_if(
        pool, [](const Probe* probe) { return std::isfinite(probe->contour_step); }));
    region.contour_interval = std::min(quantile(pool, seen / 2, &Probe::contour_step), relief);
  }
  // Rounded heights are often equal, which hides their noise from the ceiling.
  const double ceiling = std::max(median(pool, &Probe::noise_ceiling), quantum);
  const double found =
      relief * median(pool, [&](const Probe* probe) { return probe->noises[best]; });
  region.noise = input.has_noise()
                     ? median(pool, &Probe::given_noise)
                     : options.noise.value_or(region.noisy ? std::min(found, ceiling) : 0);
  region.usual_radius = std::exp(mean(pool, &Probe::log_radius));
  return region;
}

}  // namespace

double lowest_cliff(const AdaptiveOptions& options, double quantum) {
  // Rounded heights jump by one unit even on a smooth slope, which must not count as a cliff.
  return options.cliffs ? std::max(options.min_cliff, kLowestCliffInQuanta * quantum) : Range{}.low;
}

Buffer<RegionModel> pool_probes(const IndexedInput& input, const AdaptiveOptions& options,
                                double quantum, std::span<const Probe> all, const PointTree& sites,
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
    regions.data()[i] = describe(std::span(pool).first(nearest.size()), input, options, quantum);
  });
  return regions;
}

Regions::Regions(const AdaptiveOptions& options, double quantum, PointTree sites,
                 Buffer<RegionModel> regions)
    : quantum_(quantum),
      lowest_cliff_(adaptive::lowest_cliff(options, quantum)),
      sites_(std::move(sites)),
      regions_(std::move(regions)) {}

bool Regions::has_contours() const {
  return std::ranges::any_of(regions_.items(),
                             [](const RegionModel& region) { return region.contour_interval > 0; });
}

double Regions::rough_share() const {
  const std::span<const RegionModel> all = regions_.items();
  const std::size_t count = std::min(all.size(), kRegionSamples);
  double sum = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const RegionModel& region = all[(2 * i + 1) * all.size() / (2 * count)];
    sum += region.noisy || region.model.core < kRoundedCore ? 1 - region.linearity : 0;
  }
  return sum / static_cast<double>(count);
}

const RegionModel& Regions::at(double x, double y) const {
  return regions_.items()[static_cast<std::size_t>(sites_.nearest(x, y).point->z)];
}

RegionModel Regions::model_at(const Disc& disc) const {
  RegionModel region = at(disc.x, disc.y);
  Model& model = region.model;
  const double scale = region.usual_radius / disc.radius;
  // A core of many radii would make the system singular.
  model.core *= std::min(scale, 1.0);
  region.quantum = quantum_;
  // The kernels grow as the first, second and third power of distance.
  for (int power = 0; power <= static_cast<int>(model.family); ++power) {
    model.nugget *= scale;
  }
  model = regularised(model);
  return region;
}

}  // namespace nlpum::adaptive
