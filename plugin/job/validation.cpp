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
  Model fit;
  Limits limits;

  Done operator()(PointBatch& batch, int threads) const {
    batch.noise = {};
    take_values(fit.open(threads).field(Quantity::kLeftOut), limits, batch.points);
    return {};
  }
};

}  // namespace

Validation::Validation(const Request& request, const Scene& scene)
    : scene_(scene), predictions_(scene.cloud), blunders_(scene.cloud.batch_count()) {
  if (scene.cloud.extent().box.side() == 0) {
    throw std::invalid_argument("-validate and -residuals need points at two positions or more");
  }
  const Model& fit = scene.fitted.value().heights.value();
  predictions_.change(PredictLeftOut{fit, request.limits});
  figures_ = work_out_figures();
  if (!request.residuals.empty() && !request.reject_outliers) {
    blunders_ = find_outlier_indices(scene.cloud, scene.options);
  }
  // A rejected point is no part of the surface, so the surface itself predicts it.
  for (const Outlier& outlier : scene.outliers) rejected_.push_back(outlier.point);
  take_values(fit.open(scene.options.threads), request.limits, rejected_);
}

void Validation::for_each_gridded(const Use& use) const {
  for (std::size_t b = 0; b < blunders_.size(); ++b) {
    scene_.cloud.look_at(b, [&](const PointBatch& batch) {
      predictions_.look_at(b, [&](const PointBatch& predicted) {
        for (std::size_t i = 0; i < batch.points.size(); ++i) {
          use({batch.points[i], predicted.points[i].z,
               std::ranges::binary_search(blunders_[b], i)});
        }
      });
    });
  }
}

void Validation::for_each(const Use& use) const {
  const std::vector<Outlier>& outliers = scene_.outliers;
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

ErrorStats Validation::work_out_figures() const {
  ErrorStats figures{scene_.cloud.size()};
  const auto count = static_cast<double>(figures.points);
  for_each_gridded([&](const Residual& residual) {
    figures.rmse = std::hypot(figures.rmse, residual.value());  // Squares could overflow.
    figures.mean_error += std::abs(residual.value()) / count;
    figures.bias += residual.value() / count;
  });
  figures.rmse /= std::sqrt(count);
  figures.percentile_95 =
      out_of_core::select((95 * figures.points - 1) / 100, [&](const auto& use) {
        for_each_gridded([&](const Residual& residual) { use(std::abs(residual.value())); });
      });
  return figures;
}

std::string describe(const ErrorStats& figures) {
  return "leave-one-out, " + std::to_string(figures.points) + " points: " +
         CPLSPrintf("RMSE %.4g, mean error %.4g, bias %.4g, 95th percentile %.4g", figures.rmse,
                    figures.mean_error, figures.bias, figures.percentile_95);
}

}  // namespace nlpum::plugin
