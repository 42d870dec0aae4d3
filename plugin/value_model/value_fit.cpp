// SPDX-License-Identifier: MIT
#include "value_model/value_fit.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "cloud/set_values.hpp"
#include "support/gdal.hpp"
#include "support/text.hpp"
#include "values/directions.hpp"
#include "values/learn.hpp"
#include "values/sample.hpp"
#include "values/zeros.hpp"

namespace nlpum::plugin {
namespace {

using values::Scale;

/// With no cells to take slopes over, the points' extent is cut into so many steps.
constexpr double kStepsAcross = 1000;

struct DropUncovered {
  std::vector<std::size_t> places;

  Done operator()(PointBatch& batch, int /*threads*/) const {
    batch.drop_places(places);
    return {};
  }
};

template <class Collector>
Collector collect(const Cloud& cloud) {
  Collector collector;
  for (std::size_t b = 0; b < cloud.batch_count(); ++b)
    cloud.look_at(b, [&](const PointBatch& batch) { collector.add(batch.points); });
  return collector;
}

/// A copy of the cloud, changed by the step that `make` gives for each batch.
template <class Make>
Cloud changed_copy(const Cloud& cloud, const Make& make) {
  Cloud copy = cloud;
  copy.change_each([&](std::size_t b) {
    decltype(make(PointBatch())) step;
    cloud.look_at(b, [&](const PointBatch& batch) { step = make(batch); });
    return step;
  });
  return copy;
}

class ValueFitter {
 public:
  ValueFitter(const ValueSource& source, std::string name, Cloud& cloud, Options& options)
      : source_(source), name_(std::move(name)), cloud_(cloud), options_(options) {
    const Extent extent = cloud.extent();
    range_ = extent.heights;
    fit_.model.step = options.cell_size > 0 ? options.cell_size : extent.box.side() / kStepsAcross;
    fit_.model.geographic = options.geographic;
    fit_.model.period = source.options.period;
  }

  ValueFit run(Limits& limits) {
    if (fit_.model.period) {
      split_directions(*fit_.model.period);
      return std::move(fit_);
    }
    const std::vector<Scale> scales = allowed_scales();
    fit_.model.scale = scales[0];
    if (source_.heeds_zeros && range_.low == 0 && range_.high > 0) heed_zeros(limits);
    if (!source_.covariates.empty()) {
      learn(scales);
      leave_out_missing();
    }
    fit_.stats.scale = fit_.model.scale;
    if (!fit_.model.is_plain()) take_residuals();
    return std::move(fit_);
  }

 private:
  /// The first is the one to keep when in doubt.
  [[nodiscard]] std::vector<Scale> allowed_scales() const {
    const Transform asked = source_.options.transform;
    if (asked == Transform::kNone) return {Scale::kLinear};
    if (asked == Transform::kAuto) {
      std::vector scales{Scale::kLinear, Scale::kSqrt, Scale::kLog};
      std::erase_if(scales, [&](Scale scale) { return !has_place_on(scale, range_.low); });
      return scales;
    }
    const Scale scale = asked == Transform::kLog ? Scale::kLog : Scale::kSqrt;
    if (has_place_on(scale, range_.low)) return {scale};
    throw std::invalid_argument(name_ + " has a value of " + to_text(range_.low) +
                                ", which has no " + transform_name(scale) + "; " +
                                (range_.low == 0 ? "use transform=sqrt" : "leave out transform") +
                                ", or give -srcnodata if it marks a missing value");
  }

  void heed_zeros(Limits& limits) {
    const auto zeros = collect<values::ZeroCount>(cloud_);
    if (!zeros.repeats()) return;
    // A sample of a larger cloud lies farther apart than its points, and would seem patchy.
    fit_.stats.are_showers =
        cloud_.size() <= values::Sample::kMostPositions &&
        values::are_showers(collect<values::Sample>(cloud_).points(), options_.geographic);
    if (fit_.stats.are_showers) options_.adaptive.cliffs = false;
    fit_.stats.has_floor =
        (zeros.piles_up() || fit_.stats.are_showers) && !limits.min && limits.max.value_or(0) >= 0;
    if (fit_.stats.has_floor) limits.min = 0;
  }

  void learn(std::span<const Scale> scales) {
    values::Stations stations{collect<values::Sample>(cloud_).points(), {}, options_.geographic};
    const ValueOptions& asked = source_.options;
    for (std::size_t k = 0; k < source_.covariates.size(); ++k) {
      stations.covariates.push_back(source_.covariate_at(k, stations.points));
      CovariateStats stats{asked.covariates[k]};
      if (k < source_.own.size()) stats.field = asked.covariate_fields[k];
      if (k < source_.blank_cells.size()) stats.blank_cells = source_.blank_cells[k];
      if (std::ranges::all_of(stations.covariates[k], [](double c) { return std::isnan(c); })) {
        throw std::runtime_error("-covariate " + stats.path + " has no value at any point of " +
                                 name_ + "; check its extent, and the CRS of both");
      }
      fit_.stats.covariates.push_back(std::move(stats));
    }
    values::Learnt learnt = learn_trend(stations, scales);
    for (const values::Term& term : learnt.trend.terms) {
      fit_.model.covariates.push_back(source_.covariates[term.covariate]);
      CovariateStats& stats = fit_.stats.covariates[term.covariate];
      stats.is_used = true;
      if (!stats.field.empty()) fit_.model.has_own_values = true;
      stats.slopes = {};
      double count = 0;
      for (std::size_t i = 0; i < stations.points.size(); ++i) {
        const Point& point = stations.points[i];
        const double value = stations.covariates[term.covariate][i];
        if (std::isnan(value)) continue;
        const double slope = learnt.trend.slope_at(term, point.x, point.y, value);
        stats.slopes.add(slope);
        stats.slope += (slope - stats.slope) / ++count;
      }
    }
    fit_.model.scale = learnt.scale;
    fit_.model.trend = std::move(learnt.trend);
  }

  /// Counts what each covariate lacks, and lists the points that therefore cannot be gridded.
  DropUncovered count_missing(const PointBatch& batch) {
    std::vector<bool> is_lost(batch.points.size());
    for (std::size_t k = 0; k < source_.covariates.size(); ++k) {
      CovariateStats& stats = fit_.stats.covariates[k];
      const std::vector<double> found = source_.covariate_at(k, batch.points);
      for (std::size_t i = 0; i < found.size(); ++i) {
        if (k < source_.own.size() && !source_.own[k].at(batch.points[i]))
          ++stats.points_without_field;
        if (!std::isnan(found[i])) continue;
        ++stats.points_without_value;
        if (stats.is_used) is_lost[i] = true;
      }
    }
    DropUncovered lost;
    for (std::size_t i = 0; i < is_lost.size(); ++i) {
      if (is_lost[i]) lost.places.push_back(i);
    }
    fit_.stats.left_out += lost.places.size();
    return lost;
  }

  void leave_out_missing() {
    cloud_ = changed_copy(cloud_, [&](const PointBatch& batch) { return count_missing(batch); });
    if (fit_.stats.left_out == 0) return;
    warn(name_ + ": points left out where a covariate has no value: " +
         std::to_string(fit_.stats.left_out) + "; give them one with -covariate_field");
  }

  /// The noise that was given for each point, in the values' own units, or nothing.
  [[nodiscard]] std::vector<double> given_noise(const PointBatch& batch) const {
    const double common = options_.adaptive.noise.value_or(0);
    if (!batch.noise.empty() || common == 0) return batch.noise;
    std::vector<double> noise(batch.points.size(), common);
    return noise;
  }

  [[nodiscard]] SetValues residuals_of(const PointBatch& batch) const {
    const Scale scale = fit_.model.scale;
    SetValues step{source_.trend_at(fit_.model.trend, batch.points)};
    if (scale != Scale::kLinear) step.noise = given_noise(batch);
    for (std::size_t i = 0; i < batch.points.size(); ++i) {
      const double z = batch.points[i].z;
      step.values[i] = to_scale(scale, z) - step.values[i];
      if (!step.noise.empty()) step.noise[i] = spread_to_scale(scale, z, step.noise[i]);
    }
    return step;
  }

  void take_residuals() {
    fit_.parts.push_back(
        changed_copy(cloud_, [&](const PointBatch& batch) { return residuals_of(batch); }));
    fit_.options = options_;
    // A step is lowest on the scale among the highest values, so no higher cliff is lost.
    double& min_cliff = fit_.options.adaptive.min_cliff;
    min_cliff = spread_to_scale(fit_.model.scale, range_.high, min_cliff);
  }

  void split_directions(double period) {
    const double radians = values::radians_of(1, period);
    for (const bool is_sine : {false, true}) {
      fit_.parts.push_back(changed_copy(cloud_, [&](const PointBatch& batch) {
        SetValues step{{}, batch.noise};
        for (const Point& point : batch.points) {
          const double angle = values::radians_of(point.z, period);
          step.values.push_back(is_sine ? std::sin(angle) : std::cos(angle));
        }
        for (double& noise : step.noise) noise *= radians;
        return step;
      }));
    }
    fit_.options = options_;
    AdaptiveOptions& adaptive = fit_.options.adaptive;
    if (adaptive.noise) *adaptive.noise *= radians;
    adaptive.min_cliff *= radians;
  }

  const ValueSource& source_;
  std::string name_;
  Cloud& cloud_;
  Options& options_;
  adaptive::Range range_;
  ValueFit fit_;
};

}  // namespace

Model ValueFit::grid_parts() {
  if (model.period) model.sines = Model::heights(std::exchange(parts[1], {}), options);
  return Model::heights(std::exchange(parts[0], {}), options);
}

ValueFit fit_values(const ValueSource& source, const std::string& layer, Cloud& cloud,
                    Options& options, Limits& limits) {
  std::string name = source.name + (layer.empty() ? "" : ", " + layer);
  return ValueFitter(source, std::move(name), cloud, options).run(limits);
}

}  // namespace nlpum::plugin
