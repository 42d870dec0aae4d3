// SPDX-License-Identifier: MIT
#include "value_model/value_model.hpp"

#include "out_of_core/out_of_core.hpp"
#include "values/restored.hpp"

namespace nlpum::plugin {

Surface ValueModel::apply(const Surface& gridded, int threads) const {
  if (is_plain()) return gridded;
  if (period) return SurfaceFactory::directions(gridded, sines.value().open(threads), *period);
  values::Restoration restoration{scale, trend, {}, step, geographic ? kMetresPerDegree : 0};
  for (const Covariate& covariate : covariates) restoration.covariates.push_back(covariate.open());
  return SurfaceFactory::restored(gridded, std::move(restoration));
}

}  // namespace nlpum::plugin
