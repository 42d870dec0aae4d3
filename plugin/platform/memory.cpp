// SPDX-License-Identifier: MIT
#include "platform/memory.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <fstream>
#include <map>
#include <mutex>

namespace nlpum::plugin {
namespace {

using Clock = std::chrono::steady_clock;

/// A thread can fault in a few megabytes in that time.
constexpr std::chrono::microseconds kBetweenLooks(500);
constexpr unsigned kCallsBetweenClocks = 4;

struct Pages {
  std::mutex mutex;
  std::map<void*, std::size_t> ranges;
  std::size_t room = 0;
  std::size_t of_libraries = 0;  ///< What stayed resident when the ranges were last let go.
};

Pages& pages() {
  static auto* const all = new Pages;  // Never destroyed: Python may free a range very late.
  return *all;
}

/// Of every mapped file, the program's own among them.
std::size_t resident_file_bytes() {
  std::size_t count = 0;
  std::ifstream("/proc/self/statm") >> count >> count >> count;
  return count * sysconf(_SC_PAGESIZE);
}

}  // namespace

void prefer_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef __linux__
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  if (std::align(kHugePage, kHugePage, start, bytes) != nullptr) {
    madvise(start, bytes - bytes % kHugePage, MADV_HUGEPAGE);
  }
#endif
}

void keep_freed_blocks([[maybe_unused]] int bytes) {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, bytes);
  mallopt(M_TRIM_THRESHOLD, bytes);
#endif
}

std::shared_ptr<void> own_pages(void* address, std::size_t size) {
  std::shared_ptr<void> owner(address, [size](void* start) {
    const std::lock_guard lock(pages().mutex);
    pages().ranges.erase(start);
    munmap(start, size);
  });
  const std::lock_guard lock(pages().mutex);
  pages().ranges[address] = size;
  return owner;
}

void set_page_room(std::size_t bytes) {
  const std::lock_guard lock(pages().mutex);
  pages().room = bytes;
}

void trim_pages() {
  thread_local unsigned calls = 0;
  thread_local Clock::time_point next_look;
  if (++calls % kCallsBetweenClocks != 0 || Clock::now() < next_look) return;
  next_look = Clock::now() + kBetweenLooks;
  const std::size_t resident = resident_file_bytes();
  Pages& all = pages();
  const std::lock_guard lock(all.mutex);
  if (resident <= all.of_libraries + all.room) return;
  for (const auto& [address, size] : all.ranges) madvise(address, size, MADV_DONTNEED);
  all.of_libraries = resident_file_bytes();
}

}  // namespace nlpum::plugin
