// SPDX-License-Identifier: MIT
#include <algorithm>
#include <cstdint>
#include <memory>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

#include "read/common/read_job.hpp"

namespace nlpum::plugin {

void ReadJob::hand_over_if_full(SourcePoints& cloud) const {
  if (cloud.points.size() < most_points) return;
  keep(0, cloud);
  reserve(static_cast<double>(most_points), cloud);
}

void ReadJob::reserve(double expected, SourcePoints& cloud) const {
  // Growing by copies would double the peak memory. Room that is never filled is never resident.
  constexpr double kLastBlock = 1 << 16;
  try {
    cloud.points.reserve(static_cast<std::size_t>(
        std::min(expected, static_cast<double>(most_points)) + kLastBlock));
  } catch (const std::bad_alloc&) {
    return;  // The guess may be far too high; the points that really come may still fit.
  }
#ifdef __linux__
  // Faulting in small pages would take a good part of the time that parsing does.
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  void* start = cloud.points.data();
  std::size_t bytes = cloud.points.capacity() * sizeof(Point);
  if (std::align(kHugePage, kHugePage, start, bytes) != nullptr) {
    madvise(start, bytes - bytes % kHugePage, MADV_HUGEPAGE);
  }
#endif
}

}  // namespace nlpum::plugin
