// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "cloud/cloud.hpp"

namespace nlpum::plugin {

/// A step that gives a batch new values, and new noise unless that is empty.
struct SetValues {
  std::vector<double> values;
  std::vector<double> noise{};

  Done operator()(PointBatch& batch, int /*threads*/) const {
    for (std::size_t i = 0; i < values.size(); ++i) batch.points[i].z = values[i];
    if (!noise.empty()) batch.noise = noise;
    return {};
  }
};

}  // namespace nlpum::plugin
