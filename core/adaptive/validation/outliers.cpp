// SPDX-License-Identifier: MIT
#include "adaptive/validation/outliers.hpp"

#include <cmath>

#include "adaptive/blend/blended_field.hpp"
#include "adaptive/validation/constants.hpp"
#include "base/extent.hpp"
#include "base/parallel.hpp"
#include "index/bins.hpp"
#include "index/merge.hpp"

namespace nlpum::adaptive {
namespace {

constexpr std::size_t kPointsInATask = 1024;

/// As in merging, far rougher points cannot prove a precise one wrong. It takes two of its peers.
bool outranks(double noise, std::span<const PointTree::Neighbour> neighbours,
              const PointTree& tree) {
  return std::ranges::count_if(neighbours, [&](const PointTree::Neighbour& near) {
           return tree.noise()[near.point - tree.points().data()] <= kOutlierDeviations * noise;
         }) < 2;
}

/// Returns the local relief if the point's height is unlike its neighbours', and infinity
/// otherwise. `noise` is the point's own, if the tree has any.
double relief_if_isolated(const PointTree& tree, const Point& point, double noise) {
  std::array<PointTree::Neighbour, kOutlierNeighbours + 1> room{};
  const auto neighbours = tree.nearest(point.x, point.y, room).subspan(1);
  if (!tree.noise().empty() && outranks(noise, neighbours, tree)) {
    return Range{}.low;
  }
  std::array<double, kOutlierNeighbours> rises{};
  std::ranges::transform(neighbours, rises.begin(),
                         [&](const PointTree::Neighbour& near) { return near.point->z - point.z; });
  const double usual = upper_median(rises);
  const auto alike = std::ranges::count_if(
      rises, [&](double rise) { return std::abs(rise) <= kSimilarHeight * std::abs(usual); });
  for (double& rise : rises) {
    rise = std::abs(rise - usual);
  }
  const double relief = upper_median(rises);
  return alike < 2 && std::abs(usual) > kLocalReliefs * relief ? relief : Range{}.low;
}

}  // namespace

std::vector<Suspect> find_suspects(const PointTree& all, std::span<const Point> points,
                                   std::span<const double> noise, int threads) {
  std::vector<Suspect> suspects;
  if (all.points().size() <= kOutlierNeighbours) {
    return suspects;
  }
  const std::vector<std::size_t> order = in_morton_order(points, threads);
  std::vector<double> reliefs(points.size());
  parallel_chunks(order.size(), kPointsInATask, threads, [&](std::size_t first, std::size_t count) {
    for (const std::size_t i : std::span(order).subspan(first, count)) {
      reliefs[i] = relief_if_isolated(all, points[i], noise.empty() ? 0 : noise[i]);
    }
  });
  for (std::size_t i = 0; i < reliefs.size(); ++i) {
    if (std::isfinite(reliefs[i])) {
      suspects.push_back({i, reliefs[i]});
    }
  }
  return suspects;
}

Indices confirm_outliers(const std::shared_ptr<const PatchSet>& rest,
                         std::span<const Suspect> suspects, std::span<const Point> points,
                         std::span<const double> noise) {
  std::vector<Point> values(suspects.size());
  std::ranges::transform(suspects, values.begin(),
                         [&](const Suspect& suspect) { return points[suspect.index]; });
  std::vector<Point> errors = values;
  parallel_chunks(suspects.size(), kPointsInATask, rest->options().threads,
                  [&](std::size_t first, std::size_t count) {
                    BlendedField(rest, BlendedField::Kind::kValue)
                        .sample(std::span(values).subspan(first, count));
                    BlendedField(rest, BlendedField::Kind::kPredictionError)
                        .sample(std::span(errors).subspan(first, count));
                  });
  const double least = kLeastMiss * rest->input().tree().heights().length();
  Indices outliers;
  for (std::size_t k = 0; k < suspects.size(); ++k) {
    const auto [i, relief] = suspects[k];
    const double error = std::max(errors[k].z, noise.empty() ? 0 : noise[i]);
    if (std::abs(points[i].z - values[k].z) >
        std::max({kStandardErrors * error, kLocalReliefs * relief, least})) {
      outliers.push_back(i);
    }
  }
  return outliers;
}

}  // namespace nlpum::adaptive
