// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <optional>

#include "cloud/cloud.hpp"
#include "nlpum/surface.hpp"

namespace nlpum::plugin {

/// A Surface of a cloud, with the same values whether that is held or stored. The fit of a stored
/// cloud can travel in a task.
class Model {
 public:
  Model() = default;

  /// The cloud's noise stands for options.adaptive.point_noise. Move the cloud in to spare room.
  static Model heights(Cloud cloud, Options options);
  static Model distances(Cloud cloud, const Options& options);

  /// The thread count is for a stored fit. A held one keeps that of its options.
  [[nodiscard]] Surface open(int threads) const;

  /// How many points stood where another did. Only a stored fit counts them.
  [[nodiscard]] std::size_t repeats() const { return repeats_; }

  auto fields() { return std::tie(broadcast_); }

 private:
  struct Stored;
  Model(Workspace& workspace, Stored stored, std::size_t repeats);

  std::optional<Surface> held_;
  Broadcast<Stored> broadcast_;
  std::shared_ptr<const Stored> files_;
  std::size_t repeats_ = 0;
};

}  // namespace nlpum::plugin
