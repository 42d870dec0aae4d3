// SPDX-License-Identifier: MIT
#include "surface/prepare.hpp"

#include <omp.h>

#include "surface/checks.hpp"

namespace nlpum {

int thread_count_of(const Options& options) {
  return options.threads > 0 ? options.threads : omp_get_max_threads();
}

Prepared prepare(const PointAccess& points, Options options) {
  check_options(options);
  options.threads = thread_count_of(options);
  points.check(options.threads);
  check_guides(options, points.count);
  std::optional<Projection> projection;
  if (options.geographic) {
    points.project(projection.emplace(points.ask));
    projection->apply(options.adaptive);
  }
  return {std::move(options), projection};
}

}  // namespace nlpum
