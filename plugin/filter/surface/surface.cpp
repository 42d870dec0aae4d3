// SPDX-License-Identifier: MIT
#include "filter/surface/surface.hpp"

#include <algorithm>
#include <numbers>
#include <stdexcept>

#include "filter/surface/top_filter.hpp"
#include "out_of_core/out_of_core.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::size_t kFewestPoints = 30;

struct DropRanges {
  std::vector<std::array<std::size_t, 2>> ranges;
  std::size_t first = 0;  ///< The place of the batch in the cloud.

  Done operator()(PointBatch& batch, int /*threads*/) const {
    std::size_t place = first;
    auto range = ranges.begin();
    batch.drop([&](const Point& /*point*/) {
      while (range != ranges.end() && (*range)[1] <= place) ++range;
      return place++ >= (range == ranges.end() ? SIZE_MAX : (*range)[0]);
    });
    return {};
  }
};

void drop_ranges(Cloud& cloud, const std::vector<std::array<std::size_t, 2>>& ranges) {
  std::size_t count = 0;
  for (const auto& [first, end] : ranges) count += end - first;
  if (count == cloud.size()) cloud = {};
  if (count == 0 || cloud.size() == 0) return;
  std::vector<std::size_t> firsts{0};
  for (std::size_t i = 0; i < cloud.batch_count(); ++i)
    firsts.push_back(firsts.back() + cloud.batch_size(i));
  cloud.change_each([&](std::size_t i) { return DropRanges{ranges, firsts[i]}; });
}

/// With no CRS or unit, lengths are metres. Heights with no unit have that of x and y.
MetricFrame frame_of(const adaptive::Box& box, const SurfaceOptions& options) {
  const bool geographic = options.is_in_degrees && std::max(-box.y.low, box.y.high) <= 90;
  const Axes axes = axes_of(options.crs_wkt, options.units, geographic);
  const double up =
      axes.z_scale * axes.metres * (axes.z_is_depth && options.read.z_multiply > 0 ? -1 : 1);
  const double north = geographic ? kMetresPerDegree : axes.metres;
  const double east =
      geographic ? north * std::cos(box.y.middle() * std::numbers::pi / 180) : north;
  constexpr double kFarthest = 1e12;
  if (box.side() * north > kFarthest) {
    throw std::runtime_error(options.name +
                             " spans over 10^12 m, so a coordinate is wrong; clip it with -spat");
  }
  return {{box.x.low, box.y.low}, {east, north, up}};
}

Cloud ground_of(SortedClouds& sorted, const MetricFrame& frame, const SurfaceOptions& options,
                SurfacePoints& result) {
  Cloud ground = std::move(sorted.clouds[kClassed]);
  Cloud& candidates = sorted.clouds[kCandidate];
  drop_ranges(candidates, sorted.unneeded);
  const std::size_t count = candidates.size();
  if (ground.size() + count == 0) {
    throw std::runtime_error(
        options.name +
        " has no point that can be ground: each is noise, is classed as an object, or is "
        "not the last return of its pulse; check -class and -returns, or give -a "
        "nlpum:classification=ignore");
  }
  if (count == 0) return ground;
  if (ground.size() == 0 && count < kFewestPoints) {
    throw std::runtime_error(options.name + " has too few points to find the ground among: " +
                             std::to_string(count) + ", and 30 are needed; leave out -surface");
  }
  if (options.keep_labels) result.candidates = candidates;
  auto found = std::make_shared<FoundGround>(std::move(candidates), ground, frame, options.threads);
  Cloud points = found->take_points();
  result.notes.push_back("ground points found: " + std::to_string(points.size()) + " of " +
                         std::to_string(count));
  if (options.keep_labels) result.found = std::move(found);
  ground.append(std::move(points));
  if (ground.size() == 0)
    throw std::runtime_error(options.name + ": no ground was found; leave out -surface");
  return ground;
}

}  // namespace

SurfacePoints choose_surface(SortedClouds sorted, const SurfaceOptions& options) {
  SurfacePoints result;
  const MetricFrame frame = frame_of(sorted.box, options);
  if (options.read.needs_ground()) result.base = ground_of(sorted, frame, options, result);
  if (!options.read.needs_top()) {
    result.cloud = std::exchange(result.base, {});
    return result;
  }
  const std::size_t count = sorted.clouds[kGridded].size();
  if (count > 0) result.cloud = top_of(std::move(sorted.clouds[kGridded]), frame, options.threads);
  if (result.cloud.size() == 0) {
    throw std::runtime_error(options.name +
                             " has no point that can be on top: each is noise or a later return; "
                             "check -class, or give -returns last");
  }
  result.notes.push_back("top points found: " + std::to_string(result.cloud.size()) + " of " +
                         std::to_string(count));
  return result;
}

}  // namespace nlpum::plugin
