// SPDX-License-Identifier: MIT
#include "adaptive/trust/blunders.hpp"

#include <cmath>

#include "adaptive/blend/blended_field.hpp"
#include "adaptive/index/median.hpp"
#include "surface/parallel.hpp"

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

template <class Body>
void for_chunks(std::size_t count, int threads, const Body& body) {
  parallel_for((count + kPointsInATask - 1) / kPointsInATask, threads, [&](std::size_t i) {
    body(i * kPointsInATask, std::min(kPointsInATask, count - i * kPointsInATask));
  });
}

/// Empty if the points are too few to judge.
std::vector<double> screen(std::span<const Point> points, int threads) {
  const PointTree tree({points.begin(), points.end()}, 0, threads);
  std::vector<double> reliefs(tree.points().size() > kNeighbours ? points.size() : 0);
  for_chunks(reliefs.size(), threads, [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i) {
      reliefs[i] = relief_if_isolated(tree, points[i]);
    }
  });
  return reliefs;
}

}  // namespace

std::vector<bool> find_blunders(std::span<const Point> points, const Options& options) {
  const std::vector<double> reliefs = screen(points, options.threads);
  const std::vector<double>& noise = options.adaptive.point_noise;
  std::vector<std::size_t> suspects;
  std::vector<Point> values;
  std::vector<Point> rest;
  Options rest_options = options;
  rest_options.adaptive.point_noise.clear();
  for (std::size_t i = 0; i < reliefs.size(); ++i) {
    if (std::isfinite(reliefs[i])) {
      suspects.push_back(i);
      values.push_back(points[i]);
    } else {
      rest.push_back(points[i]);
      if (!noise.empty()) {
        rest_options.adaptive.point_noise.push_back(noise[i]);
      }
    }
  }
  std::vector<bool> blunders(points.size());
  if (suspects.empty() || rest.empty()) {
    return blunders;
  }

  const auto patchwork =
      std::make_shared<const Patchwork>(std::move(rest), std::move(rest_options));
  std::vector<Point> errors = values;
  for_chunks(suspects.size(), options.threads, [&](std::size_t first, std::size_t count) {
    BlendedField(patchwork, BlendedField::Kind::kValue)
        .sample(std::span(values).subspan(first, count));
    BlendedField(patchwork, BlendedField::Kind::kPredictionError)
        .sample(std::span(errors).subspan(first, count));
  });
  const double least = kLeastMiss * patchwork->survey().tree().heights().length();
  for (std::size_t k = 0; k < suspects.size(); ++k) {
    const std::size_t i = suspects[k];
    const double error = std::max(errors[k].z, noise.empty() ? 0 : noise[i]);
    blunders[i] = std::abs(points[i].z - values[k].z) >
                  std::max({kStandardErrors * error, kLocalReliefs * reliefs[i], least});
  }
  return blunders;
}

}  // namespace nlpum::adaptive
