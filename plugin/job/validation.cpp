// SPDX-License-Identifier: MIT
#include "job/validation.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "model/cross_validation.hpp"
#include "model/outliers.hpp"

namespace nlpum::plugin {
namespace {

std::string figures_text(const ErrorStats& errors) {
  return std::to_string(errors.points) + " points: " +
         CPLSPrintf("RMSE %.4g, mean error %.4g, bias %.4g, 95th percentile %.4g", errors.rmse,
                    errors.mean_error, errors.bias, errors.percentile_95);
}

/// Predicts what was gridded, and turns that back into values. The slopes are not learnt anew: they
/// rest on all the points, and one point hardly moves them.
class ValueFolds {
 public:
  explicit ValueFolds(const FittedLayer& layer) : layer_(layer) {
    if (layer.parts.empty()) folds_.emplace_back(layer.job.cloud, layer.job.options);
    for (const Cloud& part : layer.parts) folds_.emplace_back(part, layer.job.options);
  }

  [[nodiscard]] std::optional<Cloud> predict(Withheld withheld) const {
    if (layer_.parts.empty()) return folds_[0].predict(withheld);
    std::vector<Cloud> predictions;
    for (const CrossValidation& folds : folds_) {
      std::optional<Cloud> part = folds.predict(withheld);
      if (!part) return std::nullopt;
      predictions.push_back(std::move(*part));
    }
    Cloud restored = predictions[0];
    restored.change_each([&](std::size_t b) {
      SetValues step{values_in({&layer_.job.cloud, 1}, b)};
      const std::vector<double> parts = values_in(layer_.parts, b);
      const std::vector<double> predicted = values_in(predictions, b);
      const std::size_t count = predictions.size();
      for (std::size_t i = 0; i < step.values.size(); ++i) {
        step.values[i] = layer_.model.values.predicted(
            step.values[i], std::span(parts).subspan(i * count, count),
            std::span(predicted).subspan(i * count, count));
      }
      return step;
    });
    return restored;
  }

  [[nodiscard]] double stretch_length() const { return folds_[0].stretch_length(); }

 private:
  /// For each point of one batch, its value in each of the clouds.
  static std::vector<double> values_in(std::span<const Cloud> clouds, std::size_t b) {
    std::vector<double> values(clouds.size() * clouds[0].batch_size(b));
    for (std::size_t c = 0; c < clouds.size(); ++c) {
      clouds[c].look_at(b, [&](const PointBatch& batch) {
        for (std::size_t i = 0; i < batch.points.size(); ++i)
          values[i * clouds.size() + c] = batch.points[i].z;
      });
    }
    return values;
  }

  const FittedLayer& layer_;
  std::vector<CrossValidation> folds_;
};

/// For each batch, the points that are outliers in anything that was gridded.
std::vector<std::vector<std::size_t>> outliers_of(const FittedLayer& layer) {
  if (layer.parts.empty()) return find_outlier_indices(layer.job.cloud, layer.job.options);
  std::vector<std::vector<std::size_t>> all(layer.job.cloud.batch_count());
  for (const Cloud& part : layer.parts) {
    const auto found = find_outlier_indices(part, layer.job.options);
    for (std::size_t b = 0; b < all.size(); ++b) {
      all[b].insert(all[b].end(), found[b].begin(), found[b].end());
      std::ranges::sort(all[b]);
    }
  }
  return all;
}

}  // namespace

Validation::Validation(const FittedLayer& layer, const ValidationOptions& options)
    : job_(layer.job),
      limits_(layer.model.limits),
      canopy_(layer.model.canopy),
      outliers_(job_.cloud.batch_count()) {
  if (layer.model.base) ground_ = layer.model.base->open(job_.options.threads);
  const ValueFolds folds(layer);
  if (options.withhold_stretches) {
    if (const std::optional<Cloud> predictions = folds.predict(Withheld::kStretches)) {
      figures_.between_lines = summarise(*predictions);
      figures_.stretch_length = folds.stretch_length();
    }
  }
  std::optional<Cloud> predictions =
      folds.predict(options.every_point ? Withheld::kPoints : Withheld::kSample);
  if (!predictions) {
    throw std::invalid_argument("-validate and -residuals need points at two positions or more");
  }
  predictions_ = std::move(*predictions);
  figures_.left_out = summarise(predictions_);
  if (options.mark_outliers) outliers_ = outliers_of(layer);
  // A rejected point is no part of the surface, so the surface itself predicts it.
  std::vector<Point> rejected(job_.stats.outliers.size());
  std::ranges::transform(job_.stats.outliers, rejected.begin(), &Outlier::point);
  const int threads = job_.options.threads;
  rejected_ = values_at(
      layer.model.values.apply(layer.model.heights.value().open(threads), threads), rejected);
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
