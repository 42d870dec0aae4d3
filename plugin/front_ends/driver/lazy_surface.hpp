// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <stdexcept>
#include <utility>

#include "job/bands.hpp"

namespace nlpum::driver {

/// A layer's surface, which its bands and their overviews share. It is built at the first read, so
/// that a program that only asks for the raster's size does not wait for it.
class LazySurface {
 public:
  LazySurface(plugin::Request request, plugin::Scene scene)
      : request_(std::move(request)), scene_(std::move(scene)) {}

  const plugin::Bands& get() {
    if (!bands_) {
      // The points are moved, to spare a copy, so a failure cannot be retried.
      if (scene_.cloud.size() == 0)
        throw std::runtime_error("an earlier read failed; open it again");
      bands_.emplace(request_, scene_);
    }
    return *bands_;
  }

 private:
  plugin::Request request_;
  plugin::Scene scene_;
  std::optional<plugin::Bands> bands_;
};

}  // namespace nlpum::driver
