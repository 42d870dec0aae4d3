// SPDX-License-Identifier: MIT
#include "job/supersede.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/parallel.hpp"
#include "footprint/seam.hpp"
#include "model/model.hpp"
#include "support/threads.hpp"

namespace nlpum::plugin {
namespace {

using footprint::Seam;
using footprint::SeamIndex;

constexpr std::size_t kMostOffsetSamples = 1000;

/// The same points, in whatever order and batches they come.
void thin_to_sample(Line& points) {
  if (points.size() <= kMostOffsetSamples) return;
  std::ranges::nth_element(points, points.begin() + kMostOffsetSamples, {}, [](const Point& point) {
    return std::pair(scrambled_position(point), point.z);
  });
  points.resize(kMostOffsetSamples);
  points.shrink_to_fit();
}

std::vector<double> distances_beyond(const SeamIndex& index, const Line& points, int threads) {
  std::vector<double> distances(points.size());
  parallel_chunks(points.size(), 4096, team_size(threads), [&](std::size_t first, std::size_t n) {
    for (std::size_t i = first; i < first + n; ++i) distances[i] = index.beyond(points[i]);
  });
  return distances;
}

struct KeepWithin {
  adaptive::Box box;

  Done operator()(PointBatch& batch, int /*threads*/) const {
    batch.drop([&](const Point& point) { return !box.holds(point.x, point.y); });
    return {};
  }
};

/// Returns a sample of the points that it drops from the footprint.
struct GiveWay {
  Seam seam;

  Line operator()(PointBatch& batch, int threads) const {
    const SeamIndex index(seam);
    const std::vector<double> distances = distances_beyond(index, batch.points, threads);
    parallel_chunks(distances.size(), 4096, team_size(threads),
                    [&](std::size_t first, std::size_t n) {
                      for (std::size_t i = first; i < first + n; ++i) {
                        if (distances[i] > 0)
                          batch.points[i].z += index.shift(batch.points[i], distances[i]);
                      }
                    });
    Line dropped;
    auto next = distances.begin();
    batch.drop([&](const Point& point) {
      if (*next++ > 0) return false;
      if (index.holds(point)) dropped.push_back(point);
      if (dropped.size() > 4 * kMostOffsetSamples) thin_to_sample(dropped);
      return true;
    });
    thin_to_sample(dropped);
    return dropped;
  }
};

footprint::HeightsAt heights_of(Cloud cloud, const Options& options) {
  const Model model = Model::heights(std::move(cloud), options);
  return [model, surface = model.open(options.threads)](std::span<const Point> places) {
    std::vector<double> x(places.size());
    std::vector<double> y(places.size());
    std::ranges::transform(places, x.begin(), &Point::x);
    std::ranges::transform(places, y.begin(), &Point::y);
    return surface.evaluate(x, y);
  };
}

/// The offset is measured on the ground where there is one, since crowns and roofs differ anyway.
Cloud& ground_or_cloud(LayerPoints& survey) {
  return survey.base.size() > 0 ? survey.base : survey.cloud;
}

/// A survey that lies under later ones, by its outline and the step between its points.
struct Underlay {
  footprint::Footprint outline;
  double spacing = 0;
};

/// Drops the stations that no lower survey reaches, where its surface is only a guess.
void keep_stations_over(std::span<const Underlay> underlays, Seam& seam) {
  std::vector<bool> is_over(seam.stations.size());
  for (const auto& [outline, spacing] : underlays) {
    const double reach = outline.margin + spacing;
    const water::PolygonIndex index(outline.rings, {outline.aspect, 1}, reach);
    for (std::size_t i = 0; i < is_over.size(); ++i) {
      const water::Position at = index.locate(seam.stations[i].x, seam.stations[i].y);
      if (at.is_inside || at.distance <= reach) is_over[i] = true;
    }
  }
  auto next = is_over.begin();
  std::erase_if(seam.stations, [&](const footprint::SeamStation& /*station*/) { return !*next++; });
}

adaptive::Box box_around(const footprint::Footprint& outline, double distance) {
  const auto [x, y] = adaptive::measure(joined(outline.rings), 1).box;
  const double north = distance + outline.margin;
  const double east = north / outline.aspect;
  return {{x.low - east, x.high + east}, {y.low - north, y.high + north}};
}

/// That of the sparsest lower survey nearby.
double spacing_under(const footprint::Footprint& upper, std::span<const Underlay> underlays) {
  const adaptive::Box top = box_around(upper, 0);
  double spacing = 0;
  for (const Underlay& lower : underlays) {
    if (top.meets(box_around(lower.outline, lower.spacing)))
      spacing = std::max(spacing, lower.spacing);
  }
  return spacing;
}

/// Takes the points of `lower` out of the footprint of `upper`, and shifts those around it.
Overlap make_room(LayerPoints& upper, LayerPoints& lower, std::span<const Underlay> underlays,
                  const Options& options) {
  Overlap overlap{upper.name};
  const double spacing = spacing_under(upper.footprint, underlays);
  Seam seam = footprint::plan_seam(upper.footprint, spacing);
  const footprint::HeightsAt above = heights_of(ground_or_cloud(upper), options);
  Cloud near = spacing > 0 ? ground_or_cloud(lower) : Cloud();
  near.change(KeepWithin{box_around(seam.upper, seam.reach())});
  if (near.size() > 0) footprint::measure_seam(seam, above, heights_of(std::move(near), options));
  keep_stations_over(underlays, seam);
  if (!seam.stations.empty()) overlap.blend_width = seam.width;

  const double relief = std::max(upper.heights.length(), lower.cloud.extent().heights.length());
  const bool has_base = lower.base.size() > 0;
  const std::size_t before = lower.cloud.size();
  Line replaced = joined(lower.cloud.change(GiveWay{seam}));
  overlap.points_replaced = before - lower.cloud.size();
  if (has_base) replaced = joined(lower.base.change(GiveWay{seam}));
  if (lower.cloud.size() == 0)
    warn(upper.name + " replaces every point of the later sources; list the best survey first");
  thin_to_sample(replaced);
  std::ranges::sort(replaced, {}, [](const Point& at) { return std::tie(at.x, at.y, at.z); });
  std::vector<double> differences = above(replaced);
  for (std::size_t i = 0; i < replaced.size(); ++i) differences[i] -= replaced[i].z;
  overlap.offset = difference_stats(std::move(differences));
  if (relief > 0 && std::abs(overlap.offset.median) > 2 * relief) {
    warn(upper.name +
         CPLSPrintf(" lies %.4g from the later sources, far more than their relief; ",
                    std::abs(overlap.offset.median)) +
         "if it holds depths or has another datum, convert it first");
  }

  const SeamIndex index(seam);
  const std::size_t drained =
      std::erase_if(lower.water, [&](const water::Body& body) { return index.meets(body.rings); });
  if (drained > 0) {
    lower.notes.push_back(upper.name + " reaches into water that was found in later sources, " +
                          "which is therefore not flattened: " + std::to_string(drained) +
                          (drained == 1 ? " body" : " bodies"));
  }
  return overlap;
}

std::string overlap_note(const Overlap& overlap, bool geographic) {
  const DifferenceStats& offset = overlap.offset;
  std::string note = overlap.source + " replaces points of the later sources: " +
                     std::to_string(overlap.points_replaced);
  if (offset.count > 0)
    note += CPLSPrintf("; it lies %.4g %s them", std::abs(offset.median),
                       offset.median < 0 ? "below" : "above");
  if (overlap.blend_width > 0)
    note += CPLSPrintf("; the join is blended over %.3g%s", overlap.blend_width,
                       geographic ? " degrees" : "");
  return note;
}

}  // namespace

std::vector<Overlap> supersede(LayerPoints& band, std::optional<double> noise, int threads) {
  Options options;
  options.threads = threads;
  options.adaptive.noise = noise;
  std::vector<Overlap> overlaps;
  std::vector<Underlay> underlays;
  // From the bottom up, so that each meets the surface that is really beside it.
  for (; !band.surveys.empty(); band.surveys.pop_back()) {
    LayerPoints& upper = band.surveys.back();
    options.geographic =
        is_in_degrees(band.crs_wkt) && upper.cloud.extent().box.y.farthest(0) <= 90;
    if (!underlays.empty())
      overlaps.insert(overlaps.begin(), make_room(upper, band, underlays, options));
    underlays.push_back({upper.footprint, upper.footprint.spacing(ground_or_cloud(upper).size())});
    band.cloud.append(std::move(upper.cloud));
    band.base.append(std::move(upper.base));
    band.water.insert(band.water.end(), upper.water.begin(), upper.water.end());
  }
  if (!underlays.empty()) band.heights = band.cloud.extent().heights;
  for (const Overlap& overlap : overlaps)
    band.notes.push_back(overlap_note(overlap, options.geographic));
  return overlaps;
}

}  // namespace nlpum::plugin
