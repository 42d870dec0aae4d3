// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "cloud/cloud.hpp"
#include "nlpum/surface.hpp"

namespace nlpum::plugin {

/// A Surface made from a cloud. Its values are the same whether the cloud is in memory or in files.
/// The model of a stored cloud can be sent to a worker in a task.
class Model {
 public:
  Model() = default;

  /// The cloud's noise is used as options.adaptive.point_noise. Move the cloud in to save memory.
  static Model heights(Cloud cloud, const Options& options);
  static Model distances(Cloud cloud, const Options& options);

  /// `threads` applies to a model in files. One in memory keeps the thread count of its options.
  [[nodiscard]] Surface open(int threads) const;

  /// How many points repeated another's position. Only a model in files counts them.
  [[nodiscard]] std::size_t repeats() const { return repeats_; }

  /// The same for a model and all its copies, in any process.
  [[nodiscard]] std::uint64_t id() const { return id_; }

  auto fields() { return std::tie(id_, broadcast_, charts_, length_power_); }

 private:
  struct Stored;
  using Fit = Model (*)(Cloud cloud, const Options& options);
  static Model plain_heights(Cloud cloud, const Options& options);
  static Model plain_distances(Cloud cloud, const Options& options);
  static Model fit_on_globe(Fit fit, Cloud cloud, const Options& options, int length_power);
  Model(Workspace& workspace, Stored stored, std::size_t repeats);

  static std::uint64_t new_id();

  std::uint64_t id_ = new_id();
  std::optional<Surface> held_;
  Broadcast<Stored> broadcast_;
  std::shared_ptr<const Stored> files_;
  std::size_t repeats_ = 0;
  /// For points all round the globe: a model, or none, for each chart. Otherwise empty.
  std::vector<std::vector<Model>> charts_;
  int length_power_ = 0;
};

}  // namespace nlpum::plugin
