// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <optional>

#include "adaptive/patchwork/preparation.hpp"
#include "model/stored_tree.hpp"

namespace nlpum::plugin {

/// The Storage of adaptive/preparation.hpp, in the files of a workspace.
struct FileStorage {
  using Cloud = plugin::Cloud;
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
  static std::optional<Cloud> noise_of(const Cloud& cloud);
  static Tree index(Cloud cloud, double cell_size);
  [[nodiscard]] std::size_t probes_in_a_task() const;

  template <class Make, class Take>
  void run(std::size_t count, const Make& make, const Take& take) const {
    workspace->run(count, make, take);
  }

  std::shared_ptr<Workspace> workspace;
};

using StoredPatchwork = adaptive::PreparedPatchwork<FileStorage>;

/// The cloud is stored, and is on the plane, as are the lines in the options.
StoredPatchwork store_patchwork(Cloud cloud, const Options& options);

}  // namespace nlpum::plugin
