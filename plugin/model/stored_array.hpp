// SPDX-License-Identifier: MIT
#pragma once

#include <span>

#include "index/buffer.hpp"
#include "workspace/file.hpp"

namespace nlpum::plugin {

/// Plain items in a file. Tasks each write their own run of them, and later ones map them all.
template <class Item>
struct StoredArray {
  File file;
  std::size_t count = 0;

  void write(std::size_t first, std::span<const Item> items) const {
    file.write(first * sizeof(Item), std::as_bytes(items));
  }

  [[nodiscard]] adaptive::Buffer<Item> load() const {
    adaptive::Buffer<Item> buffer(count);
    file.read(0, std::as_writable_bytes(buffer.items()));
    return buffer;
  }

  /// The items must not be changed.
  [[nodiscard]] adaptive::Buffer<Item> map() const {
    return {file.map(count * sizeof(Item)), count};
  }
};

}  // namespace nlpum::plugin
