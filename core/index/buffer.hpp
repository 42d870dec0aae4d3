// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <memory>
#include <span>

namespace nlpum::adaptive {

/// Plain items, in memory or in a mapped file. Copies share them.
template <class Item>
class Buffer {
 public:
  Buffer() = default;

  /// The room is left untouched, so that the threads that fill it share the page faults.
  explicit Buffer(std::size_t count)
      : owner_(::operator new(count * sizeof(Item)), [](void* room) { ::operator delete(room); }),
        items_(static_cast<Item*>(owner_.get()), count) {}

  /// `owner` points at the first item.
  Buffer(std::shared_ptr<void> owner, std::size_t count)
      : owner_(std::move(owner)), items_(static_cast<Item*>(owner_.get()), count) {}

  [[nodiscard]] Item* data() const { return items_.data(); }
  [[nodiscard]] std::size_t size() const { return items_.size(); }
  [[nodiscard]] std::span<Item> items() const { return items_; }
  [[nodiscard]] Buffer first(std::size_t count) const { return {owner_, count}; }

 private:
  std::shared_ptr<void> owner_;
  std::span<Item> items_;
};

/// A callback that releases the pages of mapped files if too many are resident. Loops over the
/// whole tree call it often. It is null for points in memory.
using Trim = void (*)();

}  // namespace nlpum::adaptive
