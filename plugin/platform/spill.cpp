// SPDX-License-Identifier: MIT
#include "platform/spill.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <chrono>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <limits>
#include <map>
#include <mutex>
#include <thread>

namespace nlpum::plugin {
namespace {

/// What the program and its libraries take before any point is read.
constexpr std::size_t kBaseline = std::size_t{64} << 20;
constexpr std::chrono::milliseconds kWatchInterval(2);
constexpr std::uintptr_t kSmallestPage = 4096;

std::size_t resident_bytes() {
  std::size_t mapped = 0;
  std::size_t resident = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident;
  return resident * sysconf(_SC_PAGESIZE);
}

/// The file has no name, so it goes however the process ends. Its space is taken at once, since a
/// full disk could later only end the process with a signal.
void* map_file(std::size_t bytes, const std::string& folder) {
  std::string name = folder + "/nlpum-XXXXXX";
  const int file = mkstemp(name.data());
  int error = errno;
  void* address = MAP_FAILED;
  if (file >= 0) {
    unlink(name.c_str());
    error = posix_fallocate(file, 0, static_cast<off_t>(bytes));
    if (error == 0) {
      address = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
      // Or Linux would cache it in units of megabytes, and go through one at each page fault.
      if (address != MAP_FAILED) madvise(address, bytes, MADV_RANDOM);
    }
    close(file);
  }
  if (file < 0 || error != 0) {
    throw SpillError(folder + ": cannot keep " + std::to_string(bytes >> 20) +
                     " MB of points there (" + std::strerror(error) +
                     "); set CPL_TMPDIR to a folder with room, or raise -max_memory");
  }
  return address;
}

class LargeArrayHeap {
 public:
  void cap(std::size_t bytes, const std::string& folder) {
    cap_ = bytes;
    folder_ = folder;
  }

  void* allocate(std::size_t bytes) {
    const std::lock_guard lock(mutex_);
    // A third of the room is kept for the pages of the files.
    const bool in_file = in_memory_ + bytes > (std::max(cap_, kBaseline) - kBaseline) / 3 * 2;
    void* const address =
        in_file ? map_file(bytes, folder_)
                : mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (address == MAP_FAILED) throw std::bad_alloc();
    arrays_[address] = {bytes, in_file};
    in_memory_ += in_file ? 0 : bytes;
    if (in_file && !watching_) {
      std::thread([this] { watch(); }).detach();
      watching_ = true;
    }
    return address;
  }

  bool release(void* address) {
    const std::lock_guard lock(mutex_);
    const auto array = arrays_.find(address);
    if (array == arrays_.end()) return false;
    munmap(address, array->second.bytes);
    in_memory_ -= array->second.in_file ? 0 : array->second.bytes;
    arrays_.erase(array);
    return true;
  }

 private:
  struct Array {
    std::size_t bytes;
    bool in_file;
  };

  /// A shared page that is handed back keeps its contents, so this is safe at any moment.
  [[noreturn]] void watch() {
    std::size_t after_last = 0;
    while (true) {
      std::this_thread::sleep_for(kWatchInterval);
      const std::size_t resident = resident_bytes();
      after_last = std::min(after_last, resident);
      // If other memory has taken the room, handing back every few pages would only stall the run.
      if (resident < std::max(cap_ / 4 * 3, after_last + 2 * kLargeArray)) continue;
      const std::lock_guard lock(mutex_);
      for (const auto& [address, array] : arrays_) {
        if (array.in_file) madvise(address, array.bytes, MADV_DONTNEED);
      }
      after_last = resident_bytes();
    }
  }

  /// Recursive, since the heap's own small allocations come back through operator delete.
  std::recursive_mutex mutex_;
  std::map<void*, Array> arrays_;
  std::size_t cap_ = std::numeric_limits<std::size_t>::max();
  std::size_t in_memory_ = 0;
  std::string folder_;
  bool watching_ = false;
};

/// Never destroyed: libraries free memory, and the watcher runs, until the very end.
LargeArrayHeap& heap() {
  alignas(LargeArrayHeap) static std::byte room[sizeof(LargeArrayHeap)];
  static auto* const instance = new (room) LargeArrayHeap;
  return *instance;
}

}  // namespace

void spill_large_arrays(std::size_t bytes, const std::string& folder) { heap().cap(bytes, folder); }

void* allocate_large(std::size_t bytes) { return heap().allocate(bytes); }

bool release_large(void* address) noexcept {
  return address != nullptr && reinterpret_cast<std::uintptr_t>(address) % kSmallestPage == 0 &&
         heap().release(address);
}

}  // namespace nlpum::plugin
