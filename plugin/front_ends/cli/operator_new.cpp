// SPDX-License-Identifier: MIT
// Sends the program's large arrays to the heap that can spill them. Only a program may replace
// these operators.
#include <cstdlib>

#include "platform/spill.hpp"

void* operator new(std::size_t bytes) {
  if (bytes >= nlpum::plugin::kLargeArray) return nlpum::plugin::allocate_large(bytes);
  void* const address = std::malloc(bytes > 0 ? bytes : 1);
  if (address == nullptr) throw std::bad_alloc();
  return address;
}

void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  try {
    return operator new(bytes);
  } catch (const std::exception&) {
    return nullptr;
  }
}

void operator delete(void* address) noexcept {
  if (!nlpum::plugin::release_large(address)) std::free(address);
}

void operator delete(void* address, std::size_t /*bytes*/) noexcept { operator delete(address); }
