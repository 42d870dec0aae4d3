// SPDX-License-Identifier: MIT
#include "filter/surface/sorted_clouds.hpp"

#include <algorithm>
#include <utility>

namespace nlpum::plugin {
namespace {

/// Half-open, and in rising order.
using PlaceRanges = std::vector<std::array<std::size_t, 2>>;

struct DropRanges {
  PlaceRanges ranges;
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

void drop_ranges(Cloud& cloud, const PlaceRanges& ranges) {
  std::vector<std::size_t> firsts{0};
  for (std::size_t i = 0; i < cloud.batch_count(); ++i)
    firsts.push_back(firsts.back() + cloud.batch_size(i));
  cloud.change_each([&](std::size_t i) { return DropRanges{ranges, firsts[i]}; });
}

}  // namespace

Cloud SortedClouds::take(PointUse use, const Choice& is_chosen) {
  PlaceRanges chosen;
  PlaceRanges others;
  std::size_t first = 0;
  for (SortedSource& source : sources) {
    std::size_t& count = source.uses.counts[use];
    if (count == 0) continue;
    (is_chosen(source) ? chosen : others).push_back({first, first + count});
    first += count;
    if (is_chosen(source)) count = 0;
  }
  if (chosen.empty()) return {};
  if (others.empty()) return std::exchange(clouds[use], {});
  Cloud taken = clouds[use];
  drop_ranges(taken, others);
  drop_ranges(clouds[use], chosen);
  return taken;
}

SortedClouds SortedClouds::take_sources(std::size_t place) {
  const auto is_chosen = [place](const SortedSource& source) { return source.place == place; };
  SortedClouds taken;
  std::ranges::copy_if(sources, std::back_inserter(taken.sources), is_chosen);
  for (int use = 0; use < kUseCount; ++use) taken.clouds[use] = take(PointUse(use), is_chosen);
  return taken;
}

void SortedClouds::drop_damaged_sources() {
  for (int use = 0; use < kUseCount; ++use) take(PointUse(use), &SortedSource::is_damaged);
  std::erase_if(sources, [](const SortedSource& source) { return source.is_damaged; });
}

void SortedClouds::judge_classes(const ClassMeanings& meanings) {
  for (SortedSource& source : sources)
    source.is_classified = source.uses.classes.has_ground(meanings);
  if (std::ranges::none_of(sources, &SortedSource::is_classified)) return;
  // A tile of a classified set may lie wholly under a roof or on a lake.
  for (SortedSource& source : sources) {
    const ClassCounts& classes = source.uses.classes;
    if (2 * classes.of(ClassMeaning::kUnsorted, meanings) < classes.total())
      source.is_classified = true;
  }
}

adaptive::Box SortedClouds::box() const {
  adaptive::Box whole;
  for (const SortedSource& source : sources) whole.add(source.uses.box);
  return whole;
}

}  // namespace nlpum::plugin
