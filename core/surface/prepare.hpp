// SPDX-License-Identifier: MIT
#pragma once

#include <span>

#include "nlpum/options.hpp"
#include "surface/projection.hpp"

namespace nlpum {

struct Prepared {
  /// The options, with the thread count resolved and the lines projected.
  Options options;
  /// The projection that was applied, if x and y are geographic.
  std::optional<Projection> projection;
};

/// What prepare() needs from the points, whether they are in memory or in files.
struct PointAccess {
  std::size_t count = 0;
  std::function<void(int threads)> check;  ///< Throws if a coordinate is unusable.
  Projection::Ask ask;
  std::function<void(const Projection&)> project;
};

/// That of the options, or else OpenMP's own.
int thread_count_of(const Options& options);

/// Checks the options and the points. If they are geographic, it projects the points in place and
/// the lines in the options.
Prepared prepare(const PointAccess& points, Options options);

}  // namespace nlpum
