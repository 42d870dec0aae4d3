// SPDX-License-Identifier: MIT
#pragma once

#include <span>

#include "cloud/cloud.hpp"
#include "out_of_core/out_of_core.hpp"
#include "platform/file.hpp"

namespace nlpum::plugin {

/// An array of trivially copyable items in a file. Tasks each write their own range of it, and
/// later tasks map all of it.
template <class Item>
struct StoredArray {
  File file;
  std::size_t count = 0;

  void write(std::size_t first, std::span<const Item> items) const {
    if (!items.empty()) file.write(first * sizeof(Item), std::as_bytes(items));
  }

  [[nodiscard]] out_of_core::Buffer<Item> load() const {
    out_of_core::Buffer<Item> buffer(count);
    if (count > 0) file.read(0, std::as_writable_bytes(buffer.items()));
    return buffer;
  }

  /// The items must not be changed.
  [[nodiscard]] out_of_core::Buffer<Item> map() const {
    if (count == 0) return {};
    return {file.map(count * sizeof(Item)), count};
  }
};

/// A PointTree in files. The points of a tile lie close together in the file, and a wide gap needs
/// only the upper nodes and a few distant points, so a tile touches few pages.
struct StoredTree {
  StoredArray<Point> points;
  StoredArray<double> noise;  ///< Of each point, or empty.
  StoredArray<out_of_core::Node> nodes;
  adaptive::Range heights;
  std::size_t repeats = 0;  ///< How many of the cloud's points stood where another did.
  std::size_t page_bytes = 0;

  [[nodiscard]] out_of_core::PointTree open() const;
};

/// Builds the same tree as PointTree does in memory, one bucket at a time.
StoredTree store_tree(Cloud cloud, double cell_size);

}  // namespace nlpum::plugin
