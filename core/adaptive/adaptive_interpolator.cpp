// SPDX-License-Identifier: MIT
#include "adaptive/adaptive_interpolator.hpp"

#include <algorithm>
#include <numeric>

#include "adaptive/blend/blender.hpp"
#include "adaptive/cover/cover.hpp"
#include "adaptive/patch_maker.hpp"

namespace nlpum::adaptive {
namespace {

std::vector<double> clamped(std::span<const double> axis, const Range& range) {
  std::vector<double> result(axis.size());
  std::ranges::transform(axis, result.begin(),
                         [&](double value) { return std::clamp(value, range.low, range.high); });
  return result;
}

/// Beyond the cover, the value at its edge goes on.
class AdaptiveInterpolator final : public Interpolator {
 public:
  AdaptiveInterpolator(std::vector<Point> points, const Options& options)
      : tree_(std::move(points), options.cell_size, options.threads),
        cover_(tree_),
        regions_(tree_, options.adaptive, options.threads),
        options_(options) {}

  void fill(std::span<const double> x, std::span<const double> y,
            std::span<double> cells) const override {
    const std::vector<double> columns = clamped(x, cover_.domain().x);
    const std::vector<double> rows = clamped(y, cover_.domain().y);
    const auto reaches_a_cell = [&](const Disc& disc) {
      return reaches(columns, disc.x, disc.radius) && reaches(rows, disc.y, disc.radius);
    };
    Blender blender(cells.size(), tree_.heights().low);
    for_each_patch(reaches_a_cell, [&](const Patch& patch) { blender.add(patch, columns, rows); });
    for (std::size_t i = 0; i < cells.size(); ++i) {
      cells[i] = blender.value(i);
    }
  }

  void sample(std::span<Point> positions) const override {
    const Box domain = cover_.domain();
    std::vector<std::size_t> order(positions.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t i) { return positions[i].x; });
    std::vector<Point> places(positions.size());
    std::ranges::transform(order, places.begin(), [&](std::size_t i) {
      return Point{std::clamp(positions[i].x, domain.x.low, domain.x.high),
                   std::clamp(positions[i].y, domain.y.low, domain.y.high)};
    });
    const auto reaches_a_place = [&](const Disc& disc) {
      const auto first = std::ranges::lower_bound(places, disc.x - disc.radius, {}, &Point::x);
      const auto last = std::ranges::upper_bound(places, disc.x + disc.radius, {}, &Point::x);
      return std::any_of(first, last, [&](const Point& place) {
        return std::abs(place.y - disc.y) <= disc.radius;
      });
    };
    Blender blender(places.size(), tree_.heights().low);
    for_each_patch(reaches_a_place, [&](const Patch& patch) { blender.add(patch, places); });
    for (std::size_t i = 0; i < order.size(); ++i) {
      positions[order[i]].z = blender.value(i);
    }
  }

 private:
  static bool reaches(std::span<const double> axis, double centre, double radius) {
    const auto first = std::ranges::lower_bound(axis, centre - radius);
    return first != axis.end() && *first <= centre + radius;
  }

  template <class Use>
  void for_each_patch(const Cover::Filter& wanted, const Use& use) const {
    const std::vector<Disc> discs = cover_.discs(wanted);
    PatchMaker maker(tree_, regions_, options_);
    for (std::size_t first = 0; first < discs.size(); first += PatchMaker::kBatch) {
      const std::size_t count = std::min(PatchMaker::kBatch, discs.size() - first);
      std::ranges::for_each(maker.make(std::span(discs).subspan(first, count)), use);
    }
  }

  PointTree tree_;
  Cover cover_;
  Regions regions_;
  Options options_;
};

}  // namespace
}  // namespace nlpum::adaptive

std::shared_ptr<const nlpum::Interpolator> nlpum::make_adaptive_interpolator(
    std::vector<Point> points, const Options& options) {
  return std::make_shared<adaptive::AdaptiveInterpolator>(std::move(points), options);
}
