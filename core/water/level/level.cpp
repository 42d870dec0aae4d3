// SPDX-License-Identifier: MIT
#include "water/level/level.hpp"

#include <algorithm>

#include "water/geometry/polygon.hpp"
#include "water/level/statistics.hpp"
#include "water/level/stems.hpp"

namespace nlpum::water {
namespace {

/// A tributary starts at the level of what it joins, and only climbs or only falls from there.
Profile from_mouth(Profile profile) {
  const bool climbs = profile.knots.back().value > profile.knots.front().value;
  for (Knot& knot : profile.knots)
    knot.value = climbs ? std::max(knot.value, 0.0) : std::min(knot.value, 0.0);
  profile.knots.insert(profile.knots.begin(), {0, 0});
  return profile;
}

struct Fit {
  std::vector<double>
      values;                 ///< For each vertex. There are none if the first stem has no heights.
  std::vector<Stem> falling;  ///< The first stem, and the tributaries that are not flat.
};

/// Each height belongs to the last stem that it is in.
Fit fit_stems(std::span<const Stem> stems, std::span<const VertexHeight> heights) {
  std::vector<std::vector<VertexHeight>> by_stem(stems.size());
  for (const VertexHeight& height : heights) {
    std::size_t stem = stems.size() - 1;
    while (stem > 0 && stems[stem].chainages[height.vertex] == 0) --stem;
    by_stem[stem].push_back(height);
  }
  if (by_stem[0].empty()) return {{}, {stems[0]}};
  Fit fit{std::vector<double>(stems[0].chainages.size()), {}};
  for (std::size_t i = 0; i < stems.size(); ++i) {
    if (by_stem[i].empty()) continue;
    const std::vector<double>& chainages = stems[i].chainages;
    std::vector<Height> along;
    for (const auto& [vertex, z, kind] : by_stem[i])
      along.push_back({chainages[vertex], z - fit.values[vertex], kind});
    Profile profile = fit_profile(std::move(along), stems[i].widths);
    if (i > 0 && profile.is_flat()) continue;
    if (i > 0) profile = from_mouth(std::move(profile));
    for (std::size_t j = 0; j < chainages.size(); ++j) fit.values[j] += profile.at(chainages[j]);
    fit.falling.push_back(stems[i]);
  }
  return fit;
}

}  // namespace

double vertex_step(std::span<const Line> rings) {
  constexpr double kMostVertices = 20'000;
  const double perimeter = perimeter_of(rings);
  const double width = 2 * area_of(rings) / perimeter;
  return std::max(width / 4, perimeter / kMostVertices);
}

double Levels::at(int vertex) const {
  if (vertices.empty()) return values[0];
  const int place = place_in(vertices, vertex);
  return place == kNone ? NAN : values[place];
}

Levels one_level(std::span<const VertexHeight> heights) {
  std::vector<Height> all;
  all.reserve(heights.size());
  for (const VertexHeight& height : heights) all.push_back({0, height.z, height.kind});
  return {{}, {flat_level(all)}};
}

Levels fit_levels(const Triangulation& mesh, std::span<const int> triangles,
                  std::span<const VertexHeight> heights) {
  if (heights.empty()) return one_level(heights);
  constexpr int kLowOutliers = 50;  // One height in so many.
  std::vector<VertexHeight> by_z(heights.begin(), heights.end());
  const auto low = by_z.begin() + std::ssize(by_z) / kLowOutliers;
  std::ranges::nth_element(by_z, low, {}, &VertexHeight::z);
  auto [vertices, stems] = find_stems(mesh, triangles, low->vertex);
  std::vector<VertexHeight> placed;
  for (VertexHeight height : heights) {
    height.vertex = place_in(vertices, height.vertex);
    if (height.vertex != kNone) placed.push_back(height);
  }
  // A branch that does not fall is only a part of the water that it joins, and its heights count
  // for that.
  Fit fit = fit_stems(stems, placed);
  if (fit.falling.size() < stems.size()) fit = fit_stems(fit.falling, placed);
  if (fit.values.empty()) return one_level(heights);
  const auto [low_level, high_level] = std::ranges::minmax(fit.values);
  return low_level < high_level ? Levels{std::move(vertices), std::move(fit.values)}
                                : one_level(heights);
}

std::vector<double> heights_above(const Levels& levels, std::span<const VertexHeight> heights,
                                  Evidence kind) {
  std::vector<double> above;
  above.reserve(heights.size());
  for (const VertexHeight& height : heights) {
    const double difference = height.z - levels.at(height.vertex);
    if (height.kind == kind && !std::isnan(difference)) above.push_back(difference);
  }
  return above;
}

double scatter_about(const Levels& levels, std::span<const VertexHeight> heights) {
  const std::vector<double> returns = heights_above(levels, heights, Evidence::kReturn);
  if (returns.size() >= kFewestReturns) return robust_deviation(returns);
  // Only the lowest of the shore is at the water.
  std::vector<double> shore = heights_above(levels, heights, Evidence::kShore);
  std::ranges::sort(shore);
  shore.resize((shore.size() + 3) / 4);
  return std::fmax(robust_deviation(std::move(shore)), 0);
}

}  // namespace nlpum::water
