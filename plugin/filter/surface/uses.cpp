// SPDX-License-Identifier: MIT
#include "filter/surface/uses.hpp"

#include <algorithm>
#include <utility>

namespace nlpum::plugin {
namespace {

constexpr int kGroundClass = 2;
constexpr int kWaterClass = 9;

/// Vegetation, buildings, wires, pylons and bridge decks, in the ASPRS scheme.
bool is_object(int classification) {
  return (classification >= 3 && classification <= 6) ||
         (classification >= 13 && classification <= 17);
}

}  // namespace

PointUse use_for_ground(const LidarAttributes& point, const ReadOptions& options) {
  if (!options.ignore_classes) {
    if (point.classification == kGroundClass || point.classification == kWaterClass)
      return kClassed;
    if (is_object(point.classification)) return kUseCount;
  }
  const bool is_last = point.return_number == 0 || point.return_number >= point.return_count;
  return is_last && !point.is_noise() ? kCandidate : kUseCount;
}

bool has_ground_class(const ReadStats& source, const ReadOptions& options) {
  return !options.ignore_classes && source.classes[kGroundClass] &&
         (options.classes.empty() || std::ranges::count(options.classes, kGroundClass) > 0);
}

std::array<PointBatch, kUseCount> sort_by_use(PointBatch batch, const ReadOptions& options,
                                              const ReadStats& source, UseStats& stats) {
  const std::vector<LidarAttributes> attributes = std::exchange(batch.attributes, {});
  std::array<PointBatch, kUseCount> uses;
  if (options.surface == SurfaceKind::kPoints) {
    uses[kGridded] = std::move(batch);
    return uses;
  }
  stats.box.add(adaptive::measure(batch.points, 1).box);
  const auto copy_if = [&](PointBatch& to, const auto& is_wanted) {
    const auto holds = [&](std::size_t i) {
      return is_wanted(attributes.empty() ? LidarAttributes{} : attributes[i]);
    };
    std::size_t count = 0;
    for (std::size_t i = 0; i < batch.points.size(); ++i) count += holds(i) ? 1 : 0;
    to.points.reserve(count);
    for (std::size_t i = 0; to.points.size() < count; ++i) {
      if (!holds(i)) continue;
      to.points.push_back(batch.points[i]);
      if (!batch.noise.empty()) to.noise.push_back(batch.noise[i]);
    }
  };
  if (options.needs_top()) {
    copy_if(uses[kGridded], [&](const LidarAttributes& point) {
      return !point.is_noise() && (point.return_number <= 1 || options.returns == Returns::kLast);
    });
  }
  if (options.needs_ground()) {
    copy_if(uses[kClassed], [&](const LidarAttributes& point) {
      return use_for_ground(point, options) == kClassed;
    });
  }
  if (options.needs_ground() && !has_ground_class(source, options)) {
    auto next = attributes.begin();
    batch.drop([&](const Point& /*point*/) {
      return !attributes.empty() && use_for_ground(*next++, options) != kCandidate;
    });
    uses[kCandidate] = std::move(batch);
  }
  stats.classed += uses[kClassed].points.size();
  stats.candidates += uses[kCandidate].points.size();
  return uses;
}

}  // namespace nlpum::plugin
