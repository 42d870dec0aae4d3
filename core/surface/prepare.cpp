// SPDX-License-Identifier: MIT
#include "surface/prepare.hpp"

#include <omp.h>

#include <algorithm>

#include "surface/checks.hpp"
#include "surface/mercator.hpp"

namespace nlpum {

Options prepare(std::span<Point> points, Options options) {
  check_options(options);
  options.threads = options.threads > 0 ? options.threads : omp_get_max_threads();
  check_points(points, options.threads);
  check_guides(options, points.size());
  if (options.geographic) {
    project(points);
    std::ranges::for_each(options.adaptive.faults, project);
    std::ranges::for_each(options.adaptive.breaklines, project);
  }
  return options;
}

}  // namespace nlpum
