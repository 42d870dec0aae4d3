// SPDX-License-Identifier: MIT
#include "adaptive/validation/blunders.hpp"

#include <cmath>

#include "adaptive/blend/blended_field.hpp"
#include "adaptive/patchwork/preparation.hpp"
#include "base/parallel.hpp"
#include "index/extent.hpp"
#include "index/median.hpp"
#include "index/spatial_sort.hpp"

namespace nlpum::adaptive {
namespace {

constexpr std::size_t kNeighbours = 14;
constexpr std::size_t kPointsInATask = 1024;
/// A blunder misses by this many standard errors, and this many times the relief round it.
constexpr double kStandardErrors = 7;
constexpr double kLocalReliefs = 2.5;
/// Two neighbours within this share of a point's miss are enough to vouch for it.
constexpr double kAlike = 0.25;
/// As a share of the whole relief: exact ground has no error to compare with.
constexpr double kLeastMiss = 1e-4;

/// The relief round a point that is unlike its neighbours; otherwise infinity.
double relief_if_isolated(const PointTree& tree, const Point& point) {
  std::array<PointTree::Neighbour, kNeighbours + 1> room{};
  const auto neighbours = tree.nearest(point.x, point.y, room).subspan(1);
  std::array<double, kNeighbours> rises{};
  std::ranges::transform(neighbours, rises.begin(),
                         [&](const PointTree::Neighbour& near) { return near.point->z - point.z; });
  const double usual = upper_median(rises);
  const auto alike = std::ranges::count_if(
      rises, [&](double rise) { return std::abs(rise) <= kAlike * std::abs(usual); });
  for (double& rise : rises) {
    rise = std::abs(rise - usual);
  }
  const double relief = upper_median(rises);
  return alike < 2 && std::abs(usual) > kLocalReliefs * relief ? relief : Range{}.low;
}

/// The points' numbers, with near points together: a tree in a file is then read in one sweep.
std::vector<std::size_t> in_z_order(std::span<const Point> points, int threads) {
  std::vector<Point> numbered(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    numbered[i] = {points[i].x, points[i].y, static_cast<double>(i)};
  }
  sort_spatially(numbered, Buffer<Point>(points.size()).data(),
                 Bins(measure(points, threads).box, 0), threads);
  std::vector<std::size_t> order(points.size());
  std::ranges::transform(numbered, order.begin(),
                         [](const Point& point) { return static_cast<std::size_t>(point.z); });
  return order;
}

}  // namespace

std::vector<Suspect> find_suspects(const PointTree& all, std::span<const Point> points,
                                   int threads) {
  std::vector<Suspect> suspects;
  if (all.points().size() <= kNeighbours) {
    return suspects;
  }
  const std::vector<std::size_t> order = in_z_order(points, threads);
  std::vector<double> reliefs(points.size());
  parallel_chunks(order.size(), kPointsInATask, threads, [&](std::size_t first, std::size_t count) {
    for (const std::size_t i : std::span(order).subspan(first, count)) {
      reliefs[i] = relief_if_isolated(all, points[i]);
    }
  });
  for (std::size_t i = 0; i < reliefs.size(); ++i) {
    if (std::isfinite(reliefs[i])) {
      suspects.push_back({i, reliefs[i]});
    }
  }
  return suspects;
}

std::vector<std::size_t> convict(const std::shared_ptr<const Patchwork>& rest,
                                 std::span<const Suspect> suspects, std::span<const Point> points,
                                 std::span<const double> noise) {
  std::vector<Point> values(suspects.size());
  std::ranges::transform(suspects, values.begin(),
                         [&](const Suspect& suspect) { return points[suspect.place]; });
  std::vector<Point> errors = values;
  parallel_chunks(suspects.size(), kPointsInATask, rest->options().threads,
                  [&](std::size_t first, std::size_t count) {
                    BlendedField(rest, BlendedField::Kind::kValue)
                        .sample(std::span(values).subspan(first, count));
                    BlendedField(rest, BlendedField::Kind::kPredictionError)
                        .sample(std::span(errors).subspan(first, count));
                  });
  const double least = kLeastMiss * rest->survey().tree().heights().length();
  std::vector<std::size_t> blunders;
  for (std::size_t k = 0; k < suspects.size(); ++k) {
    const auto [i, relief] = suspects[k];
    const double error = std::max(errors[k].z, noise.empty() ? 0 : noise[i]);
    if (std::abs(points[i].z - values[k].z) >
        std::max({kStandardErrors * error, kLocalReliefs * relief, least})) {
      blunders.push_back(i);
    }
  }
  return blunders;
}

std::vector<std::size_t> find_blunders(std::span<const Point> points, const Options& options) {
  const std::vector<Suspect> suspects = find_suspects(
      PointTree({points.begin(), points.end()}, 0, options.threads), points, options.threads);
  if (suspects.empty() || suspects.size() == points.size()) {
    return {};
  }
  const std::vector<double>& noise = options.adaptive.point_noise;
  std::vector<Point> rest;
  Options rest_options = options;
  rest_options.adaptive.point_noise.clear();
  for (std::size_t i = 0, passed = 0; i < points.size(); ++i) {
    if (passed < suspects.size() && suspects[passed].place == i) {
      ++passed;
      continue;
    }
    rest.push_back(points[i]);
    if (!noise.empty()) {
      rest_options.adaptive.point_noise.push_back(noise[i]);
    }
  }
  return convict(make_patchwork(std::move(rest), std::move(rest_options)), suspects, points, noise);
}

}  // namespace nlpum::adaptive
