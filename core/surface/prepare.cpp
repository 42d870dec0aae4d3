// SPDX-License-Identifier: MIT
#include "surface/prepare.hpp"

#include <omp.h>

#include "surface/checks.hpp"

namespace nlpum {

Prepared prepare(std::span<Point> points, Options options) {
  check_options(options);
  options.threads = options.threads > 0 ? options.threads : omp_get_max_threads();
  check_points(points, options.threads);
  check_guides(options, points.size());
  std::optional<Projection> projection;
  if (options.geographic) {
    projection.emplace(points).apply(points);
    projection->apply(options.adaptive);
  }
  return {std::move(options), projection};
}

}  // namespace nlpum
