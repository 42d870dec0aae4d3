// SPDX-License-Identifier: MIT
#include "job/validation.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "model/outliers.hpp"
#include "out_of_core/out_of_core.hpp"

namespace nlpum::plugin {
namespace {

/// Sets each z to the surface's value, bounded as the cells are.
void take_values(const Surface& surface, const Limits& limits, std::vector<Point>& points) {
  std::vector<double> x(points.size());
  std::vector<double> y(points.size());
  std::ranges::transform(points, x.begin(), &Point::x);
  std::ranges::transform(points, y.begin(), &Point::y);
  const std::vector<double> values = surface.evaluate(x, y);
  for (std::size_t i = 0; i < points.size(); ++i) points[i].z = limits.bounded(values[i]);
}

struct PredictLeftOut {
  Model model;
  Limits limits;

  Done operator()(PointBatch& batch, int threads) const {
    batch.noise = {};
    take_values(model.open(threads).field(Quantity::kLeftOut), limits, batch.points);
    return {};
  }
};

}  // namespace

Validation::Validation(const FittedLayer& layer, bool mark_outliers)
    : job_(layer.job), predictions_(job_.cloud), outliers_(job_.cloud.batch_count()) {
  if (job_.cloud.extent().box.side() == 0) {
    throw std::invalid_argument("-validate and -residuals need points at two positions or more");
  }
  const Model& model = layer.model.heights.value();
  predictions_.change(PredictLeftOut{model, layer.model.limits});
  errors_ = summarise();
  if (mark_outliers) {
    outliers_ = find_outlier_indices(job_.cloud, job_.options);
  }
  // A rejected point is no part of the surface, so the surface itself predicts it.
  for (const Outlier& outlier : job_.stats.outliers) rejected_.push_back(outlier.point);
  take_values(model.open(job_.options.threads), layer.model.limits, rejected_);
}

void Validation::for_each_gridded(const Use& use) const {
  for (std::size_t b = 0; b < outliers_.size(); ++b) {
    job_.cloud.look_at(b, [&](const PointBatch& batch) {
      predictions_.look_at(b, [&](const PointBatch& predicted) {
        for (std::size_t i = 0; i < batch.points.size(); ++i) {
          use({batch.points[i], predicted.points[i].z,
               std::ranges::binary_search(outliers_[b], i)});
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
      use({outliers[passed].point, rejected_[passed].z, true});
    }
  };
  for_each_gridded([&](const Residual& residual) {
    pass_rejected();
    use(residual);
    ++place;
  });
  pass_rejected();
}

ErrorStats Validation::summarise() const {
  ErrorStats errors{job_.cloud.size()};
  const auto count = static_cast<double>(errors.points);
  for_each_gridded([&](const Residual& residual) {
    errors.rmse = std::hypot(errors.rmse, residual.value());  // Squares could overflow.
    errors.mean_error += std::abs(residual.value()) / count;
    errors.bias += residual.value() / count;
  });
  errors.rmse /= std::sqrt(count);
  errors.percentile_95 = out_of_core::select((95 * errors.points - 1) / 100, [&](const auto& use) {
    for_each_gridded([&](const Residual& residual) { use(std::abs(residual.value())); });
  });
  return errors;
}

std::string describe(const ErrorStats& errors) {
  return "leave-one-out, " + std::to_string(errors.points) + " points: " +
         CPLSPrintf("RMSE %.4g, mean error %.4g, bias %.4g, 95th percentile %.4g", errors.rmse,
                    errors.mean_error, errors.bias, errors.percentile_95);
}

}  // namespace nlpum::plugin
