// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "cloud/cloud.hpp"

namespace nlpum::plugin {

/// A cloud as it is being read. Its points are held until they are too many, and then all stored.
class CloudBuilder {
 public:
  /// With no workspace, any number are held.
  CloudBuilder(std::shared_ptr<Workspace> workspace, std::size_t most_held, int threads)
      : stored_(std::move(workspace)), most_held_(most_held), threads_(threads) {}

  void add(PointBatch batch);

  /// Takes points that an executor has stored. A builder gets either these or batches.
  void add(std::vector<Part> parts) { stored_.adopt(std::move(parts)); }

  Cloud finish();

 private:
  Cloud stored_;
  std::size_t most_held_;
  int threads_;
  std::vector<PointBatch> held_;
  std::size_t count_ = 0;
  std::optional<PartWriter> writer_;
};

}  // namespace nlpum::plugin
