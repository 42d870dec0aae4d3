// SPDX-License-Identifier: MIT
#include "index/bins.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <stdexcept>
#include <utility>
#include <vector>

#include "base/parallel.hpp"
#include "index/buffer.hpp"
#include "index/constants.hpp"

namespace nlpum::adaptive {
namespace {

double bin_side(double box_side, double cell_size) {
  if (box_side == 0) {
    return 1;
  }
  if (cell_size > 0 && cell_size < kFinestBin * box_side) {
    throw std::invalid_argument(
        "the points lie more than 1e13 cells apart: remove the stray coordinate, or use larger "
        "cells");
  }
  return std::clamp(cell_size, kFinestBin * box_side, kCoarsestBin * box_side);
}

constexpr std::size_t kFewPoints = 12;
constexpr std::size_t kSharedPoints = 1 << 17;  // Larger ranges are split by all threads.
constexpr int kMostLevels = 4;                  // Quadtree levels that one radix pass settles.
constexpr std::size_t kBuckets = 1 << (2 * kMostLevels);
using Counts = std::array<std::size_t, kBuckets>;

/// Points that share all but the lowest `levels` bits of their bin numbers. Passes move them back
/// and forth between two buffers; `home` is the one where they must end.
template <class Item>
struct Run {
  Item* points;
  Item* spare;
  Item* home;
  std::size_t count;
  int levels;

  [[nodiscard]] Run bucket(std::size_t first, std::size_t last, int settled) const {
    return {spare + first, points + first, home + first, last - first, levels - settled};
  }
};

/// A most-significant-digit radix sort.
template <class Item>
class Sorter {
 public:
  Sorter(const Bins& bins, int threads) : bins_(bins), threads_(threads) {}

  void sort_together(const Run<Item>& run) const {
    if (run.count < kSharedPoints || run.levels == 0) {
      sort_alone(run);
      return;
    }
    const int settled = std::min(run.levels, kMostLevels);
    const auto shares = static_cast<std::size_t>(threads_);
    const auto share = [&](std::size_t i) {
      return std::span(run.points + run.count * i / shares,
                       run.points + run.count * (i + 1) / shares);
    };
    std::vector<Counts> places(shares);
    parallel_for(shares, threads_,
                 [&](std::size_t i) { places[i] = count(share(i), run.levels, settled); });
    std::vector<Run<Item>> small;
    std::vector<Run<Item>> large;
    std::size_t total = 0;
    for (std::size_t bucket = 0; bucket < kBuckets; ++bucket) {
      const std::size_t first = total;
      for (Counts& place : places) {
        total += std::exchange(place[bucket], total);
      }
      const bool holds_up_others = total - first >= std::max(kSharedPoints, run.count / shares / 4);
      (holds_up_others ? large : small).push_back(run.bucket(first, total, settled));
    }
    parallel_for(shares, threads_, [&](std::size_t i) {
      scatter(share(i), run.levels, settled, places[i], run.spare);
    });
    parallel_for(small.size(), threads_, [&](std::size_t i) { sort_alone(small[i]); });
    for (const Run<Item>& bucket : large) {
      sort_together(bucket);
    }
  }

 private:
  [[nodiscard]] std::size_t digit(const Point& point, int levels, int settled) const {
    static constexpr std::array<std::uint8_t, 16> kSpread{0,  1,  4,  5,  16, 17, 20, 21,
                                                          64, 65, 68, 69, 80, 81, 84, 85};
    const Bin bin = bins_.of(point);
    const std::uint64_t mask = (1U << settled) - 1;
    return kSpread[(bin.column >> (levels - settled)) & mask] +
           2U * kSpread[(bin.row >> (levels - settled)) & mask];
  }

  [[nodiscard]] Counts count(std::span<const Item> points, int levels, int settled) const {
    Counts counts{};
    for (const Item& point : points) {
      ++counts[digit(point, levels, settled)];
    }
    return counts;
  }

  void scatter(std::span<const Item> points, int levels, int settled, Counts& places,
               Item* target) const {
    for (const Item& point : points) {
      target[places[digit(point, levels, settled)]++] = point;
    }
  }

  void sort_alone(const Run<Item>& run) const {
    if (run.count <= kFewPoints) {
      sort_few(run);
      return;
    }
    if (run.levels == 0) {
      std::sort(run.points, run.points + run.count,
                [](const Item& a, const Item& b) { return by_value(a, b); });
      if (run.home != run.points) {
        std::copy_n(run.points, run.count, run.home);
      }
      return;
    }
    const int wanted = static_cast<int>(std::bit_width(run.count)) / 2;
    const int settled = std::min({run.levels, kMostLevels, wanted});
    const std::size_t buckets = std::size_t{1} << (2 * settled);
    Counts places = count({run.points, run.count}, run.levels, settled);
    std::size_t total = 0;
    for (std::size_t bucket = 0; bucket < buckets; ++bucket) {
      total += std::exchange(places[bucket], total);
    }
    scatter({run.points, run.count}, run.levels, settled, places, run.spare);
    for (std::size_t bucket = 0, first = 0; bucket < buckets; first = places[bucket++]) {
      if (places[bucket] > first) {
        sort_alone(run.bucket(first, places[bucket], settled));
      }
    }
  }

  void sort_few(const Run<Item>& run) const {
    for (std::size_t i = 0; i < run.count; ++i) {
      const Item point = run.points[i];
      const Bin bin = bins_.of(point);
      std::size_t place = i;
      for (; place > 0; --place) {
        const Item& before = run.home[place - 1];
        const Bin other = bins_.of(before);
        if (bin == other ? !by_value(point, before) : !bin.precedes_in_morton_order(other)) {
          break;
        }
        run.home[place] = before;
      }
      run.home[place] = point;
    }
  }

  Bins bins_;
  int threads_;
};

}  // namespace

Bin Bin::next() const {
  Bin after = *this;
  for (std::uint64_t bit = 1;; bit <<= 1) {
    if (((after.column ^= bit) & bit) != 0 || ((after.row ^= bit) & bit) != 0) {
      return after;
    }
  }
}

Bins::Bins(const Box& box, double cell_size) {
  const double side = bin_side(box.side(), cell_size);
  // The odd offsets keep gridded input off the bin edges, where rounding would pick the side.
  west_ = box.x.low - 0.3819660113 * side;
  south_ = box.y.low - 0.2928932188 * side;
  scale_ = 1 / side;
  levels_ = Bin{}.levels_to(of({box.x.high, box.y.high, 0}));
}

void sort_in_morton_order(std::span<Point> points, Point* spare, const Bins& bins, int threads) {
  Sorter<Point>(bins, threads)
      .sort_together({points.data(), spare, points.data(), points.size(), bins.levels()});
}

void sort_in_morton_order(std::span<NoisyPoint> points, NoisyPoint* spare, const Bins& bins,
                          int threads) {
  Sorter<NoisyPoint>(bins, threads)
      .sort_together({points.data(), spare, points.data(), points.size(), bins.levels()});
}

std::vector<std::size_t> in_morton_order(std::span<const Point> points, int threads) {
  std::vector<Point> numbered(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    numbered[i] = {points[i].x, points[i].y, static_cast<double>(i)};
  }
  sort_in_morton_order(numbered, Buffer<Point>(points.size()).data(),
                       Bins(measure(points, threads).box, 0), threads);
  std::vector<std::size_t> order(points.size());
  std::ranges::transform(numbered, order.begin(),
                         [](const Point& point) { return static_cast<std::size_t>(point.z); });
  return order;
}

}  // namespace nlpum::adaptive
