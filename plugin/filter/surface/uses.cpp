// SPDX-License-Identifier: MIT
#include "filter/surface/uses.hpp"

#include <algorithm>
#include <utility>

namespace nlpum::plugin {
namespace {

bool is_last_return(const LidarAttributes& point) {
  return point.return_number == 0 || point.return_number >= point.return_count;
}

/// One point in 2 to the power of `bits`, whatever their order.
bool is_sampled(const Point& point, int bits) {
  return scrambled_position(point) >> (64 - bits) == 0;
}

template <class Test>
PointBatch copy_of(const PointBatch& batch, const Test& is_wanted) {
  // No branch depends on the test, which for a sample is a toss of a coin.
  std::vector<std::size_t> places(batch.points.size() + 1);
  std::size_t count = 0;
  for (std::size_t i = 0; i < batch.points.size(); ++i) {
    places[count] = i;
    count += is_wanted(i) ? 1 : 0;
  }
  PointBatch copy;
  copy.points.reserve(count);
  for (const std::size_t i : std::span(places).first(count)) copy.push_back(batch, i);
  return copy;
}

std::array<PointBatch, kUseCount> sort_for_surface(PointBatch batch, const ReadOptions& options,
                                                   const ClassCounts& classes) {
  const std::vector<LidarAttributes> attributes = std::exchange(batch.attributes, {});
  std::array<PointBatch, kUseCount> uses;
  if (options.needs_top()) {
    uses[kGridded] = copy_of(batch, [&](std::size_t i) {
      return attributes.empty() ||
             (!attributes[i].is_noise() &&
              (attributes[i].return_number <= 1 || options.returns == Returns::kLast));
    });
  }
  const ClassMeanings meanings = class_meanings(options);
  const auto may_hide_ground = [&](std::size_t i) {
    return attributes.empty() || (use_for_ground(attributes[i], meanings) >= kCandidate &&
                                  is_last_return(attributes[i]) && !attributes[i].is_noise());
  };
  if (options.find_water) {
    uses[kSample] = copy_of(
        batch, [&](std::size_t i) { return may_hide_ground(i) && is_sampled(batch.points[i], 1); });
  }
  if (!attributes.empty() && !options.ignore_classes) {
    if (options.find_water && classes.counts[kBedClass] > 0)
      uses[kBed] =
          copy_of(batch, [&](std::size_t i) { return attributes[i].classification == kBedClass; });
    for (const PointUse use : {kClassed, kOnWater}) {
      uses[use] = copy_of(
          batch, [&](std::size_t i) { return use_for_ground(attributes[i], meanings) == use; });
    }
    uses[kContext] = copy_of(
        batch, [&](std::size_t i) { return is_sampled(batch.points[i], 3) && may_hide_ground(i); });
  }
  if (classes.surely_has_ground(meanings)) return uses;
  auto next = attributes.begin();
  batch.drop([&](const Point& /*point*/) {
    return !attributes.empty() && use_for_ground(*next++, meanings) != kCandidate;
  });
  uses[kCandidate] = std::move(batch);
  return uses;
}

}  // namespace

void UseStats::add(const UseStats& next) {
  all += next.all;
  box.add(next.box);
  std::ranges::transform(counts, next.counts, counts.begin(), std::plus());
  classes.add(next.classes);
}

PointUse use_for_ground(const LidarAttributes& point, const ClassMeanings& meanings) {
  const ClassMeaning meaning = meanings[point.classification];
  if (meaning == ClassMeaning::kGround) return kClassed;
  if (meaning == ClassMeaning::kWater) return kOnWater;
  const bool is_unknown = meaning == ClassMeaning::kUnsorted || meaning == ClassMeaning::kOther;
  return is_unknown && is_last_return(point) ? kCandidate : kUseCount;
}

std::array<PointBatch, kUseCount> sort_by_use(PointBatch batch, const ReadOptions& options,
                                              UseStats& stats) {
  std::array<PointBatch, kUseCount> uses;
  stats.all += batch.points.size();
  stats.box.add(adaptive::measure(batch.points, 1).box);
  if (!options.needs_ground()) {
    batch.attributes = std::vector<LidarAttributes>();
    uses[kGridded] = std::move(batch);
  } else {
    uses = sort_for_surface(std::move(batch), options, stats.classes);
  }
  for (std::size_t use = 0; use < kUseCount; ++use) stats.counts[use] += uses[use].points.size();
  return uses;
}

}  // namespace nlpum::plugin
