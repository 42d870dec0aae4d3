// SPDX-License-Identifier: MIT
#include "value_model/refit.hpp"

#include <algorithm>

#include "model/outliers.hpp"
#include "values/directions.hpp"

namespace nlpum::plugin {

ValueRefit::ValueRefit(const ValueSource& source, const ValueModel& model, Options options)
    : source_(source), options_(std::move(options)) {
  source_.heeds_zeros = false;
  for (std::size_t k = source.covariates.size(); k-- > 0;) {
    if (std::ranges::count(model.trend.terms, k, &values::Term::covariate) > 0) continue;
    source_.covariates.erase(source_.covariates.begin() + k);
    if (k < source_.own.size()) source_.own.erase(source_.own.begin() + k);
  }
}

ValueFit ValueRefit::fit(Cloud cloud) const {
  Options options = options_;
  Limits limits;
  ValueFit fit = fit_values(source_, "", cloud, options, limits);
  if (fit.parts.empty()) {
    fit.parts.push_back(std::move(cloud));
    fit.options = std::move(options);
  }
  return fit;
}

CrossValidation::Predictor ValueRefit::operator()(Cloud rest) const {
  ValueFit refit = fit(std::move(rest));
  Model heights = refit.grid_parts();
  return [this, heights = std::move(heights),
          model = std::move(refit.model)](std::span<const Point> points) {
    const Surface gridded = heights.open(options_.threads);
    std::vector<double> predicted =
        values_at(model.period ? model.apply(gridded, options_.threads) : gridded, points);
    const std::vector<double> trend = source_.trend_at(model.trend, points);
    for (std::size_t i = 0; i < points.size(); ++i) {
      predicted[i] = model.period ? values::turned_near(predicted[i], points[i].z, *model.period)
                                  : from_scale(model.scale, predicted[i] + trend[i]);
    }
    return predicted;
  };
}

std::vector<std::vector<std::size_t>> ValueRefit::outliers_in(Cloud cloud) const {
  std::vector<std::vector<std::size_t>> all(cloud.batch_count());
  const ValueFit refit = fit(std::move(cloud));
  for (const Cloud& part : refit.parts) {
    const auto found = find_outlier_indices(part, refit.options);
    for (std::size_t b = 0; b < all.size(); ++b) {
      all[b].insert(all[b].end(), found[b].begin(), found[b].end());
      std::ranges::sort(all[b]);
    }
  }
  return all;
}

}  // namespace nlpum::plugin
