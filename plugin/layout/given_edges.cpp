// SPDX-License-Identifier: MIT
#include "layout/given_edges.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <stdexcept>

#include "filter/reproject.hpp"
#include "support/crs.hpp"
#include "support/gdal.hpp"

namespace nlpum::plugin {

GridOptions with_edges_in(const std::string& crs_wkt, GridOptions options) {
  const std::string given_wkt = crs_of_flag("-te_srs", options.edges_crs);
  if (given_wkt.empty() || crs_wkt.empty()) return options;
  const Crs from = crs_of_wkt(given_wkt);
  const Crs to = crs_of_wkt(crs_wkt);
  OSRDemoteTo2D(from.get(), nullptr);
  OSRDemoteTo2D(to.get(), nullptr);
  if (OSRIsSame(from.get(), to.get()) != 0) return options;

  constexpr int kPointsOnEdge = 21;
  const Edges x = options.x.edges.value();
  const Edges y = options.y.edges.value();
  const ErrorTrap trap;
  const std::unique_ptr<void, decltype(&OCTDestroyCoordinateTransformation)> transform(
      OCTNewCoordinateTransformation(from.get(), to.get()), OCTDestroyCoordinateTransformation);
  Rectangle box;
  if (!transform ||
      OCTTransformBounds(transform.get(), std::min(x.from, x.to), std::min(y.from, y.to),
                         std::max(x.from, x.to), std::max(y.from, y.to), &box.x_min, &box.y_min,
                         &box.x_max, &box.y_max, kPointsOnEdge) == 0 ||
      !std::isfinite(box.x_max - box.x_min + box.y_max - box.y_min)) {
    throw std::invalid_argument(
        "the extent has no place in the raster's CRS; check -te_srs, -txe and -tye");
  }
  if (box.x_max < box.x_min) box.x_max += 360;  // It crosses the date line.
  options.x.edges = x.from <= x.to ? Edges{box.x_min, box.x_max} : Edges{box.x_max, box.x_min};
  options.y.edges = Edges{box.y_min, box.y_max};
  return options;
}

}  // namespace nlpum::plugin
