// SPDX-License-Identifier: MIT
#include <cmath>
#include <utility>

#include "adaptive/adaptive_interpolator.hpp"
#include "adaptive/patch_set/preparation.hpp"
#include "base/amended.hpp"
#include "base/interpolator.hpp"
#include "base/remembered.hpp"
#include "index/point_tree.hpp"
#include "nlpum/outliers.hpp"
#include "nlpum/surface.hpp"
#include "paper/paper_interpolator.hpp"
#include "surface/charts.hpp"
#include "surface/checks.hpp"
#include "surface/memory_storage.hpp"
#include "surface/prepare.hpp"
#include "surface/projection.hpp"
#include "surface/surface_factory.hpp"
#include "surface/tiles.hpp"
#include "values/directions.hpp"
#include "values/restored.hpp"
#include "water/flatten.hpp"

namespace nlpum {
namespace {

/// The distance to the nearest point.
class DistanceField final : public Pointwise {
 public:
  explicit DistanceField(adaptive::PointTree tree) : tree_(std::move(tree)) {}

  void sample(std::span<Point> positions) const override {
    for (Point& position : positions) {
      position.z = std::sqrt(tree_.nearest(position.x, position.y).distance_squared);
    }
  }

  [[nodiscard]] double lower_bound(const adaptive::Box& box) const override {
    constexpr double kRounding = 1e-12;
    const double x = box.x.middle();
    const double y = box.y.middle();
    const double middle = std::sqrt(tree_.nearest(x, y).distance_squared);
    return middle - std::sqrt(box.farthest_squared(x, y)) -
           kRounding * (middle + std::abs(x) + std::abs(y));
  }

 private:
  adaptive::PointTree tree_;
};

Prepared prepare_in_memory(std::span<Point> points, Options options) {
  return prepare({points.size(), [&](int threads) { check_points(points, threads); },
                  [&](const Projection::ExtremeQuery& query) { return query.answer(points); },
                  [&](const Projection& projection) { projection.apply(points); }},
                 std::move(options));
}

/// Moves the points' noise out of the options and into the cloud.
MemoryStorage::Cloud make_cloud(std::vector<Point> points, Options& options) {
  return {std::move(points), std::exchange(options.adaptive.point_noise, {})};
}

std::shared_ptr<const adaptive::PatchSet> make_patch_set(std::vector<Point> points,
                                                         Options options) {
  MemoryStorage::Cloud cloud = make_cloud(std::move(points), options);
  return adaptive::prepare_patch_set(MemoryStorage{options.threads}, std::move(cloud), options)
      .open(options.threads);
}

using Field = std::shared_ptr<const Interpolator>;

Field fit_heights(std::vector<Point> points, const Options& options) {
  const auto [resolved, projection] = prepare_in_memory(points, options);
  const Field field = options.method == Method::kPaper
                          ? make_paper_interpolator(std::move(points), resolved)
                          : make_adaptive_interpolator(make_patch_set(std::move(points), resolved));
  return projection ? make_geographic(field, *projection) : field;
}

Field fit_distances(std::vector<Point> points, const Options& options) {
  const auto [resolved, projection] = prepare_in_memory(points, options);
  const auto field = std::make_shared<const DistanceField>(
      adaptive::PointTree(std::move(points), 0, resolved.threads));
  return projection ? make_geographic(field, *projection, 1) : field;
}

/// Fits each chart of the globe that has points near it.
Charts fit_charts(Field (*fit)(std::vector<Point>, const Options&), std::span<const Point> points,
                  const Options& options) {
  check_options(options);
  check_points(points, 1);
  check_guides(options, points.size());
  Charts charts;
  for (const Chart chart : {kGreenwich, kDateLine, kNorthPole, kSouthPole}) {
    std::vector<Point> own(points.begin(), points.end());
    Options moved = options_on_chart(chart, options);
    move_to_chart(chart, count_near_chart(chart, points), own, moved.adaptive.point_noise);
    if (!own.empty()) charts[chart] = fit(std::move(own), moved);
  }
  return charts;
}

adaptive::Box box_if_geographic(std::span<const Point> points, const Options& options) {
  return options.geographic ? adaptive::measure(points, 1).box : adaptive::Box();
}

}  // namespace

Surface::Surface(std::vector<Point> points, const Options& options)
    : threads_(thread_count_of(options)) {
  const auto ask = [&](const Projection::ExtremeQuery& query) { return query.answer(points); };
  if (options.geographic) check_points(points, 1);
  interpolator_ = has_charted_heights(box_if_geographic(points, options), ask, options)
                      ? make_globe(fit_charts(fit_heights, points, options))
                      : fit_heights(std::move(points), options);
}

Surface::Surface(std::shared_ptr<const Interpolator> interpolator, int threads)
    : interpolator_(std::move(interpolator)), threads_(threads) {}

Surface Surface::distance_to(std::vector<Point> points, const Options& options) {
  const Options plain{.threads = options.threads, .geographic = options.geographic};
  return {goes_round_globe(box_if_geographic(points, plain), plain)
              ? make_globe(fit_charts(fit_distances, points, plain), 1)
              : fit_distances(std::move(points), plain),
          thread_count_of(plain)};
}

Surface SurfaceFactory::heights(std::shared_ptr<const adaptive::PatchSet> patch_set,
                                const std::optional<Projection>& projection) {
  const int threads = patch_set->options().threads;
  const auto field = make_adaptive_interpolator(std::move(patch_set));
  return {projection ? make_geographic(field, *projection) : field, threads};
}

Surface SurfaceFactory::distances(adaptive::PointTree tree,
                                  const std::optional<Projection>& projection, int threads) {
  const auto field = std::make_shared<const DistanceField>(std::move(tree));
  return {projection ? make_geographic(field, *projection, 1) : field, threads};
}

Surface SurfaceFactory::canopy(const Surface& returns, const Surface& ground,
                               const Surface& distance, const top::CanopyOptions& options,
                               std::shared_ptr<const water::Waters> waters,
                               const std::optional<Surface>& standing) {
  return {top::make_canopy({returns.interpolator_, ground.interpolator_, distance.interpolator_,
                            std::move(waters), standing ? standing->interpolator_ : nullptr},
                           options),
          returns.threads_};
}

Surface SurfaceFactory::flattened(const Surface& land,
                                  std::shared_ptr<const water::Waters> waters) {
  return {water::make_flattened(land.interpolator_, std::move(waters)), land.threads_};
}

Surface SurfaceFactory::water_mask(std::shared_ptr<const water::Waters> waters, int threads) {
  return {water::make_mask(std::move(waters)), threads};
}

Surface SurfaceFactory::amended(const Surface& surface,
                                std::shared_ptr<const Amendment> amendment) {
  return {make_amended(surface.interpolator_, std::move(amendment)), surface.threads_};
}

Surface SurfaceFactory::remembered(const Surface& surface) {
  return {make_remembered(surface.interpolator_), surface.threads_};
}

Surface SurfaceFactory::restored(const Surface& residuals, values::Restoration restoration) {
  return {values::make_restored(residuals.interpolator_, std::move(restoration)),
          residuals.threads_};
}

Surface SurfaceFactory::directions(const Surface& cosines, const Surface& sines, double period) {
  return {values::make_directions(cosines.interpolator_, sines.interpolator_, period),
          cosines.threads_};
}

Surface SurfaceFactory::globe(const std::array<std::optional<Surface>, kChartCount>& charts,
                              int length_power) {
  Charts interpolators;
  std::ranges::transform(charts, interpolators.begin(), [](const std::optional<Surface>& chart) {
    return chart ? chart->interpolator_ : nullptr;
  });
  return {make_globe(std::move(interpolators), length_power), charts[kGreenwich].value().threads_};
}

Surface Surface::field(Quantity quantity) const {
  check_quantity(quantity);
  return {interpolator_->field(quantity), threads_};
}

std::vector<CliffLine> Surface::cliff_lines() const { return interpolator_->cliff_lines(); }

std::vector<double> Surface::render(const Grid& grid) const {
  check_grid(grid);
  const Window whole{0, 0, grid.columns, grid.rows};
  std::vector<double> cells(cell_count(whole));
  render_window(*interpolator_, grid, whole, cells, threads_);
  return cells;
}

void Surface::render(const Grid& grid, const Window& window, std::span<double> cells) const {
  check_grid(grid);
  check_window(grid, window, cells.size());
  render_window(*interpolator_, grid, window, cells, threads_);
}

void SurfaceFactory::render_wanted(const Surface& surface, const Grid& grid, const Window& window,
                                   std::span<const std::uint8_t> wanted, std::span<double> cells) {
  check_grid(grid);
  check_window(grid, window, cells.size());
  check_window(grid, window, wanted.size());
  nlpum::render_wanted(*surface.interpolator_, grid, window, wanted, cells, surface.threads_);
}

double SurfaceFactory::lower_bound(const Surface& surface, const Grid& grid, const Window& window) {
  check_grid(grid);
  check_window(grid, window, cell_count(window));
  adaptive::Box box;
  box.x.add(grid.x(window.column));
  box.x.add(grid.x(window.column + window.columns - 1));
  box.y.add(grid.y(window.row));
  box.y.add(grid.y(window.row + window.rows - 1));
  return surface.interpolator_->lower_bound(box);
}

std::vector<bool> find_outliers(std::span<const Point> points, const Options& options) {
  std::vector<Point> projected(points.begin(), points.end());
  Options resolved = prepare_in_memory(projected, options).options;
  const MemoryStorage::Cloud cloud = make_cloud(std::move(projected), resolved);
  const auto outliers = adaptive::detect_outliers(MemoryStorage{resolved.threads}, cloud, resolved);
  std::vector<bool> is_outlier(points.size());
  for (const std::size_t index : outliers[0]) {
    is_outlier[index] = true;
  }
  return is_outlier;
}

}  // namespace nlpum
