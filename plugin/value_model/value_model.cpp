// SPDX-License-Identifier: MIT
#include "value_model/value_model.hpp"

#include "out_of_core/out_of_core.hpp"
#include "values/directions.hpp"
#include "values/restored.hpp"

namespace nlpum::plugin {

Surface ValueModel::apply(const Surface& gridded, int threads) const {
  if (is_plain()) return gridded;
  if (period) return SurfaceFactory::directions(gridded, sines.value().open(threads), *period);
  values::Restoration restoration{scale, trend, {}, cell_size, geographic ? kMetresPerDegree : 0};
  for (const Covariate& covariate : covariates) restoration.covariates.push_back(covariate.open());
  return SurfaceFactory::restored(gridded, std::move(restoration));
}

double ValueModel::predicted(double value, std::span<const double> parts,
                             std::span<const double> predictions) const {
  if (period) {
    return values::turned_near(values::direction_of(predictions[0], predictions[1], *period), value,
                               *period);
  }
  return values::from_scale(scale, values::to_scale(scale, value) - parts[0] + predictions[0]);
}

}  // namespace nlpum::plugin
