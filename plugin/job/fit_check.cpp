// SPDX-License-Identifier: MIT
#include "job/fit_check.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "model/cross_validation.hpp"
#include "out_of_core/out_of_core.hpp"
#include "values/directions.hpp"

namespace nlpum::plugin {
namespace {

/// Checking every point costs as much as a second fit.
constexpr std::size_t kMostChecked = 30'000;
/// A large cloud is cut into so many squares each way, and gives so many points of each kind.
constexpr int kCheckSquares = 128;
constexpr std::size_t kTypicalPoints = 100;
constexpr std::size_t kOutstandingPoints = 300;
/// A miss gets a warning if it passes this many times the noise, and this fraction of the relief.
constexpr double kWarnedNoises = 10;
constexpr double kWarnedRelief = 0.02;
/// So many of the largest such misses are looked at.
constexpr std::size_t kMostLookedAt = 50;
/// The standard deviation of normal errors, over their median size.
constexpr double kDeviationsInAMedian = 1.4826;

/// The highest point of a square, or the lowest, and how far the next one is behind it. A slope or
/// a cliff leaves that lead small, and a spike does not.
class Extreme {
 public:
  void add(double merit, const CheckedPoint& point) {
    if (std::tie(merit, point.point.x, point.point.y) >
        std::tie(best_, point_.point.x, point_.point.y)) {
      point_ = point;
      std::swap(merit, best_);
    }
    second_ = std::max(second_, merit);
  }

  [[nodiscard]] bool may_change(double merit) const { return merit >= second_; }
  [[nodiscard]] bool is_empty() const { return std::isinf(best_); }
  [[nodiscard]] double lead() const { return std::isinf(second_) ? 0 : best_ - second_; }
  [[nodiscard]] const CheckedPoint& point() const { return point_; }

 private:
  double best_ = -HUGE_VAL;
  double second_ = -HUGE_VAL;
  CheckedPoint point_;
};

template <class Use>
void for_each_checked(const Cloud& cloud, const Use& use) {
  for (std::size_t b = 0; b < cloud.batch_count(); ++b) {
    cloud.look_at(b, [&](const PointBatch& batch) {
      for (std::size_t i = 0; i < batch.points.size(); ++i)
        use(CheckedPoint{batch.points[i], batch.noise.empty() ? 0 : batch.noise[i]});
    });
  }
}

std::vector<Extreme> extremes_of_squares(const Cloud& cloud, const adaptive::Box& box) {
  const auto scale_of = [](const adaptive::Range& range) {
    return range.length() > 0 ? (kCheckSquares - 0.01) / range.length() : 0;
  };
  const double across = scale_of(box.x);
  const double down = scale_of(box.y);
  std::vector<Extreme> extremes(std::size_t{2} * kCheckSquares * kCheckSquares);
  for_each_checked(cloud, [&](const CheckedPoint& checked) {
    const auto [x, y, z] = checked.point;
    const int first = 2 * (static_cast<int>((y - box.y.low) * down) * kCheckSquares +
                           static_cast<int>((x - box.x.low) * across));
    if (extremes[first].may_change(z)) extremes[first].add(z, checked);
    if (extremes[first + 1].may_change(-z)) extremes[first + 1].add(-z, checked);
  });
  std::erase_if(extremes, [](const Extreme& extreme) { return extreme.is_empty(); });
  return extremes;
}

double median_size(std::span<const double> values) {
  std::vector<double> sizes(values.size());
  std::ranges::transform(values, sizes.begin(), [](double value) { return std::abs(value); });
  return out_of_core::upper_median(sizes);
}

/// Whether the surface reaches the point's height close by, as it does on a cliff or a wall.
bool is_met_nearby(const Surface& surface, const Point& point, double distance) {
  std::vector<Point> places;
  for (const double down : {-distance, 0.0, distance}) {
    for (const double across : {-distance, 0.0, distance})
      places.push_back({point.x + across, point.y + down});
  }
  const auto [low, high] = std::ranges::minmax(values_at(surface, places));
  return std::abs(point.z - std::clamp(point.z, low, high)) < (high - low) / 2;
}

std::string miss_and_place(double miss, const Point& point) {
  return CPLSPrintf("%.3g at (%.10g, %.10g)", std::abs(miss), point.x, point.y);
}

}  // namespace

CheckedPoints choose_checked_points(const Cloud& cloud) {
  const Extent extent = cloud.extent();
  CheckedPoints checked{.points = {}, .relief = extent.heights.length()};
  if (cloud.size() <= kMostChecked) {
    for_each_checked(cloud, [&](const CheckedPoint& point) { checked.points.push_back(point); });
    checked.typical = checked.points.size();
    return checked;
  }
  std::vector<Extreme> extremes = extremes_of_squares(cloud, extent.box);
  checked.typical = std::min(kTypicalPoints, extremes.size());
  for (std::size_t i = 0; i < checked.typical; ++i)
    checked.points.push_back(extremes[i * extremes.size() / checked.typical].point());
  std::ranges::stable_sort(extremes, std::greater(), &Extreme::lead);
  extremes.resize(std::min(kOutstandingPoints, extremes.size()));
  for (const Extreme& extreme : extremes) checked.points.push_back(extreme.point());
  return checked;
}

FitCheck check_fit(const Surface& surface, const Options& options, const CheckedPoints& checked) {
  std::vector<Point> points(checked.points.size());
  std::ranges::transform(checked.points, points.begin(), &CheckedPoint::point);
  const std::vector<double> heights = values_at(surface, points);
  FitCheck check{.points = points.size(),
                 .is_complete = checked.typical == points.size(),
                 .noise = {},
                 .missed = points.front()};
  std::vector<double> noises(points.size());
  if (options.method == Method::kAdaptive)
    noises = values_at(surface.field(Quantity::kNoise), points);

  std::vector<double> misses(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) misses[i] = points[i].z - heights[i];
  // The surface knows the noise of merged points. Those that were merged scatter more.
  const double scatter =
      kDeviationsInAMedian * median_size(std::span(misses).first(checked.typical));

  std::vector<std::size_t> far;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (std::abs(misses[i]) > std::abs(check.largest_miss)) {
      check.largest_miss = misses[i];
      check.missed = points[i];
    }
    const double noise = std::max({noises[i], checked.points[i].noise, scatter});
    if (std::abs(misses[i]) > std::max(kWarnedRelief * checked.relief, kWarnedNoises * noise))
      far.push_back(i);
  }
  std::ranges::stable_sort(far, std::greater(), [&](std::size_t i) { return std::abs(misses[i]); });
  far.resize(options.method == Method::kAdaptive ? std::min(far.size(), kMostLookedAt) : 0);
  for (const std::size_t i : far) {
    const Point& point = points[i];
    if (is_met_nearby(surface, point, options.cell_size)) continue;
    check.warning = "the surface misses a point by " + miss_and_place(misses[i], point) +
                    CPLSPrintf(
                        ", far beyond the noise. Check its height of %g against the points and "
                        "breaklines beside it; if it is right, try smaller cells",
                        point.z);
    break;
  }
  if (options.method == Method::kAdaptive) {
    check.noise = std::max(median_size(std::span(noises).first(checked.typical)),
                           check.is_complete ? scatter : 0);
    // Less than this is only rounding.
    if (check.noise < 1e-5 * checked.relief) check.noise = 0;
  }
  return check;
}

std::optional<FitCheck> check_fit(const ValueModel& values, const Surface& gridded,
                                  const Options& options, const CheckedPoints& checked) {
  if (values.is_plain()) return check_fit(gridded, options, checked);
  const Surface surface = values.apply(gridded, options.threads);
  std::vector<Point> points(checked.points.size());
  std::ranges::transform(checked.points, points.begin(), &CheckedPoint::point);
  const std::vector<double> found = values_at(surface, points);
  CheckedPoints seen{.points = {}, .relief = values.period.value_or(checked.relief)};
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (std::isnan(found[i])) continue;
    if (i < checked.typical) ++seen.typical;
    double& z = seen.points.emplace_back(checked.points[i]).point.z;
    if (values.period) z = values::turned_near(z, found[i], *values.period);
  }
  if (seen.typical == 0) return std::nullopt;
  FitCheck check = check_fit(surface, options, seen);
  // A point is meant to differ from its cell as much as their covariates do.
  if (values.has_own_values) {
    check.warning.clear();
    points.resize(checked.typical);
    std::vector<double> noises = values_at(surface.field(Quantity::kNoise), points);
    std::erase_if(noises, [](double noise) { return std::isnan(noise); });
    if (!noises.empty()) check.noise = median_size(noises);
  }
  return check;
}

std::string describe(const FitCheck& check) {
  std::string line = check.noise ? CPLSPrintf("noise %.3g; ", *check.noise) : "";
  line += "largest miss at a point " + miss_and_place(check.largest_miss, check.missed);
  if (!check.is_complete) line += ", of " + std::to_string(check.points) + " that were checked";
  return line;
}

}  // namespace nlpum::plugin
