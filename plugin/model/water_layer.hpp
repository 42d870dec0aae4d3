// SPDX-License-Identifier: MIT
#pragma once

#include <memory>

#include "water/waters.hpp"
#include "workspace/workspace.hpp"

namespace nlpum::plugin {

/// The water of one layer. With a workspace, it can be sent to a worker in a task.
class WaterLayer {
 public:
  WaterLayer() = default;
  WaterLayer(water::WaterModel model, Workspace* workspace) : exists_(!model.bodies.empty()) {
    if (!exists_) return;
    water::triangulate_rivers(model);
    if (workspace != nullptr && workspace->has_executor()) stored_ = workspace->broadcast(model);
    held_ = std::make_shared<const water::Waters>(std::move(model));
  }

  [[nodiscard]] bool exists() const { return exists_; }

  /// It has no bodies unless exists().
  [[nodiscard]] std::shared_ptr<const water::Waters> open() const {
    if (held_) return held_;
    return std::make_shared<const water::Waters>(exists_ ? stored_.load() : water::WaterModel());
  }

  auto fields() { return std::tie(exists_, stored_); }

 private:
  bool exists_ = false;
  Broadcast<water::WaterModel> stored_;
  std::shared_ptr<const water::Waters> held_;
};

}  // namespace nlpum::plugin
