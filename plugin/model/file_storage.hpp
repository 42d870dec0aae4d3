// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <optional>

#include "cloud/cloud.hpp"
#include "model/stored_tree.hpp"
#include "nlpum/options.hpp"
#include "out_of_core/out_of_core.hpp"

namespace nlpum::plugin {

/// A stored cloud and its options, checked and projected.
struct PreparedCloud {
  Cloud cloud;
  Options options;
  /// The projection that was applied to both, if they were geographic.
  std::optional<Projection> projection;
};

/// Runs the core's prepare() on a stored cloud.
PreparedCloud prepare_cloud(Cloud cloud, Options options);

/// The Storage that the core's stages need (see its preparation.hpp), in the files of a workspace.
struct FileStorage {
  using Cloud = plugin::Cloud;
  struct BatchRef {
    Slice slice;

    [[nodiscard]] PointBatch load() const { return plugin::load(slice); }
  };
  using Tree = StoredTree;
  template <class Item>
  using Array = StoredArray<Item>;
  template <class Value>
  using Shared = Broadcast<Value>;

  [[nodiscard]] Cloud new_cloud() const { return Cloud(workspace); }

  template <class Item>
  [[nodiscard]] Array<Item> new_array(std::size_t count) const {
    return {workspace->new_file(), count};
  }

  template <class Value>
  [[nodiscard]] Shared<Value> share(const Value& value) const {
    return workspace->broadcast(value);
  }

  static void append(Cloud& cloud, std::vector<Point> points);
  static std::vector<BatchRef> batches(const Cloud& cloud);
  static Cloud without(Cloud cloud, const std::vector<out_of_core::Indices>& indices);
  static Tree index(Cloud cloud, double cell_size);
  [[nodiscard]] std::size_t probes_in_a_task() const;

  template <class Make, class Take>
  void run(std::size_t count, const Make& make, const Take& take) const {
    workspace->run(count, make, take);
  }

  std::shared_ptr<Workspace> workspace;
};

using StoredPatchSet = out_of_core::PreparedPatchSet<FileStorage>;

}  // namespace nlpum::plugin
