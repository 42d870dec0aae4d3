// SPDX-License-Identifier: MIT
// -max_memory for the methods that need all their points in one array, and so cannot use buckets.
// Large arrays that do not fit are mapped from temporary files, and their pages are handed back
// whenever the process grows too big.
#pragma once

#include <cstddef>
#include <new>
#include <string>

namespace nlpum::plugin {

/// Smaller arrays stay on the heap.
constexpr std::size_t kLargeArray = std::size_t{8} << 20;

/// A temporary file could not be had. It is a bad_alloc, since operator new throws it.
class SpillError : public std::bad_alloc {
 public:
  explicit SpillError(std::string message) : message_(std::move(message)) {}
  [[nodiscard]] const char* what() const noexcept override { return message_.c_str(); }

 private:
  std::string message_;
};

/// Call it once, before any thread starts.
void spill_large_arrays(std::size_t bytes, const std::string& folder);

void* allocate_large(std::size_t bytes);

/// Returns false if the address is not from allocate_large().
bool release_large(void* address) noexcept;

}  // namespace nlpum::plugin
