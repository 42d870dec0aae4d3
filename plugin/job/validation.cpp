// SPDX-License-Identifier: MIT
#include "job/validation.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "model/cross_validation.hpp"
#include "model/outliers.hpp"
#include "value_model/refit.hpp"

namespace nlpum::plugin {
namespace {

std::string figures_text(const ErrorStats& errors) {
  return std::to_string(errors.points) + " points: " +
         CPLSPrintf("RMSE %.4g, mean error %.4g, bias %.4g, 95th percentile %.4g", errors.rmse,
                    errors.mean_error, errors.bias, errors.percentile_95);
}

}  // namespace

Validation::Validation(const FittedLayer& layer, const ValidationOptions& options)
    : job_(layer.job),
      limits_(layer.model.limits),
      canopy_(layer.model.canopy),
      outliers_(job_.cloud.batch_count()) {
  if (layer.model.base) ground_ = layer.model.base->open(job_.options.threads);
  const CrossValidation folds(job_.cloud, job_.options);
  const ValueModel& values = layer.model.values;
  std::optional<ValueRefit> remodel;
  CrossValidation::Refit refit;
  if (!values.is_plain()) refit = std::cref(remodel.emplace(*job_.values, values, job_.options));
  if (options.withhold_stretches) {
    if (const std::optional<Cloud> predictions = folds.predict(Withheld::kStretches, refit)) {
      figures_.between_lines = summarise(*predictions);
      figures_.stretch_length = folds.stretch_length();
    }
  }
  std::optional<Cloud> predictions =
      folds.predict(options.every_point ? Withheld::kPoints : Withheld::kSample, refit);
  if (!predictions) {
    throw std::invalid_argument("-validate and -residuals need points at two positions or more");
  }
  predictions_ = std::move(*predictions);
  figures_.left_out = summarise(predictions_);
  if (options.mark_outliers)
    outliers_ =
        remodel ? remodel->outliers_in(job_.cloud) : find_outlier_indices(job_.cloud, job_.options);
  // A rejected point is no part of the surface, so the surface itself predicts it.
  std::vector<Point> rejected(job_.stats.outliers.size());
  std::ranges::transform(job_.stats.outliers, rejected.begin(), &Outlier::point);
  const int threads = job_.options.threads;
  rejected_ = values_at(values.apply(layer.model.heights.value().open(threads), threads), rejected);
  under_rejected_ = ground_at(rejected);
}

std::vector<double> Validation::ground_at(std::span<const Point> points) const {
  return ground_ ? values_at(*ground_, points) : std::vector<double>(points.size());
}

Residual Validation::residual_of(Point point, double predicted, double ground,
                                 bool is_outlier) const {
  if (ground_) {
    predicted = canopy_.value_of(predicted, ground);
    if (canopy_.is_height) point.z = canopy_.z_is_depth ? ground - point.z : point.z - ground;
  }
  return {point, limits_.bounded(predicted), is_outlier};
}

void Validation::for_each_gridded(const Cloud& predictions, const Use& use) const {
  for (std::size_t b = 0; b < outliers_.size(); ++b) {
    job_.cloud.look_at(b, [&](const PointBatch& batch) {
      predictions.look_at(b, [&](const PointBatch& predicted) {
        std::vector<Point> tested;
        for (const Point& point : predicted.points) {
          if (ground_ && !std::isnan(point.z)) tested.push_back(point);
        }
        const std::vector<double> ground = ground_at(tested);
        for (std::size_t i = 0, next = 0; i < batch.points.size(); ++i) {
          if (std::isnan(predicted.points[i].z)) continue;
          use(residual_of(batch.points[i], predicted.points[i].z, ground_ ? ground[next++] : 0,
                          std::ranges::binary_search(outliers_[b], i)));
        }
      });
    });
  }
}

void Validation::for_each(const Use& use) const {
  const std::vector<Outlier>& outliers = job_.stats.outliers;
  std::size_t place = 0;
  std::size_t passed = 0;
  const auto pass_rejected = [&] {
    for (; passed < outliers.size() && outliers[passed].place == place; ++passed, ++place) {
      use(residual_of(outliers[passed].point, rejected_[passed], under_rejected_[passed], true));
    }
  };
  for_each_gridded(predictions_, [&](const Residual& residual) {
    pass_rejected();
    use(residual);
    ++place;
  });
  pass_rejected();
}

ErrorStats Validation::summarise(const Cloud& predictions) const {
  return error_stats([&](const auto& use) {
    for_each_gridded(predictions, [&](const Residual& residual) { use(residual.value()); });
  });
}

std::vector<std::string> describe(const ValidationFigures& figures, bool is_geographic) {
  std::vector<std::string> lines{"leave-one-out, " + figures_text(figures.left_out)};
  if (figures.between_lines) {
    const std::string length =
        CPLSPrintf(is_geographic ? "%.4g m" : "%.4g", figures.stretch_length);
    lines.push_back("between the lines, with stretches " + length + " long left out, " +
                    figures_text(*figures.between_lines));
    lines.emplace_back(
        "the points lie along lines or in clusters, so leave-one-out holds only beside them");
  }
  return lines;
}

}  // namespace nlpum::plugin
