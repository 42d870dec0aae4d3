// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <memory>

namespace nlpum::adaptive {

/// Room for plain items that is left untouched, so that the threads that fill it share the page
/// faults.
template <class Item>
class Buffer {
 public:
  explicit Buffer(std::size_t count)
      : items_(static_cast<Item*>(::operator new(count * sizeof(Item)))) {}

  [[nodiscard]] Item* data() const { return items_.get(); }

 private:
  struct Release {
    void operator()(Item* items) const { ::operator delete(items); }
  };
  std::unique_ptr<Item, Release> items_;
};

}  // namespace nlpum::adaptive
