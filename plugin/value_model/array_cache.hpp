// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

namespace nlpum::plugin {

/// Keeps the arrays that were used last, up to a number of bytes. Thread-safe.
class ArrayCache {
 public:
  using Numbers = std::vector<double>;

  explicit ArrayCache(std::size_t most_bytes) : most_bytes_(most_bytes) {}

  /// Calls make() unless it has the array. Two threads may both do so.
  template <class Make>
  std::shared_ptr<const Numbers> get(const Numbers& key, const Make& make) {
    std::unique_lock lock(mutex_);
    if (const auto found = entries_.find(key); found != entries_.end()) {
      found->second.last_use = ++uses_;
      return found->second.array;
    }
    lock.unlock();
    auto array = std::make_shared<const Numbers>(make());
    lock.lock();
    if (const auto [place, is_new] = entries_.try_emplace(key, Entry{array, ++uses_}); is_new)
      bytes_ += bytes_of(*place);
    while (bytes_ > most_bytes_) {
      const auto oldest = std::ranges::min_element(
          entries_, {}, [](const auto& entry) { return entry.second.last_use; });
      bytes_ -= bytes_of(*oldest);
      entries_.erase(oldest);
    }
    return array;
  }

 private:
  struct Entry {
    std::shared_ptr<const Numbers> array;
    std::size_t last_use = 0;
  };

  static std::size_t bytes_of(const std::pair<const Numbers, Entry>& entry) {
    return sizeof entry + (entry.first.size() + entry.second.array->size()) * sizeof(double);
  }

  std::size_t most_bytes_;
  std::mutex mutex_;
  std::map<Numbers, Entry> entries_;
  std::size_t bytes_ = 0;
  std::size_t uses_ = 0;
};

}  // namespace nlpum::plugin
