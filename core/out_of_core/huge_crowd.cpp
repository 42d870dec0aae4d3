// SPDX-License-Identifier: MIT
#include "out_of_core/huge_crowd.hpp"

#include <algorithm>
#include <optional>

#include "index/crowd.hpp"
#include "index/merge.hpp"
#include "index/spatial_sort.hpp"
#include "out_of_core/select.hpp"

namespace nlpum::out_of_core {
namespace {

constexpr std::size_t kPointsBetweenTrims = 1024;

}  // namespace

void average_runs(std::vector<std::span<const Point>> runs, adaptive::Trim trim,
                  const std::function<void(const Point&)>& keep) {
  const auto is_later = [](std::span<const Point> a, std::span<const Point> b) {
    return adaptive::by_value(b.front(), a.front());
  };
  std::ranges::make_heap(runs, is_later);
  std::optional<adaptive::Repeats> repeats;
  for (std::size_t done = 0; !runs.empty(); ++done) {
    std::ranges::pop_heap(runs, is_later);
    const Point& point = runs.back().front();
    if (!repeats || !repeats->add(point)) {
      if (repeats) {
        keep(repeats->mean());
      }
      repeats.emplace(point);
    }
    runs.back() = runs.back().subspan(1);
    if (runs.back().empty()) {
      runs.pop_back();
    } else {
      std::ranges::push_heap(runs, is_later);
    }
    if (done % kPointsBetweenTrims == 0) {
      trim();
    }
  }
  keep(repeats.value().mean());
}

adaptive::Buffer<Point> merge_means(std::span<const Point> means, const adaptive::Bins& bins,
                                    adaptive::Trim trim) {
  if (means.size() <= kPointsBetweenTrims) {
    return adaptive::sort_and_merge({means.begin(), means.end()}, bins, 1).points;
  }
  const auto scan = [&](const auto& use) {
    for (std::size_t i = 0; i < means.size(); ++i) {
      use(means[i]);
      if (i % kPointsBetweenTrims == 0) {
        trim();
      }
    }
  };
  const auto median_of = [&](const auto& value) {
    return select(means.size() / 2,
                  [&](const auto& use) { scan([&](const Point& point) { use(value(point)); }); });
  };
  adaptive::Buffer<Point> merged(1);
  *merged.data() = adaptive::robust_centroid(means[0], scan, median_of);
  return merged;
}

}  // namespace nlpum::out_of_core
