// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <stdexcept>
#include <utility>

#include "job/job.hpp"
#include "nlpum/surface.hpp"

namespace nlpum::driver {

/// A band's surface, which its overviews share. It is built at the first read, so that a program
/// that only asks for the raster's size does not wait for it.
class LazySurface {
 public:
  explicit LazySurface(plugin::Scene scene) : scene_(std::move(scene)) {}

  const Surface& get() {
    if (!surface_) {
      // The points are moved, to spare a copy, so a failure cannot be retried.
      if (scene_.points.empty()) throw std::runtime_error("an earlier read failed; open it again");
      surface_.emplace(std::exchange(scene_.points, {}), scene_.options);
    }
    return *surface_;
  }

 private:
  plugin::Scene scene_;
  std::optional<Surface> surface_;
};

}  // namespace nlpum::driver
