// SPDX-License-Identifier: MIT
#include "workspace/budget.hpp"

#include <cpl_vsi.h>

#include <algorithm>
#include <string>

#include "platform/limits.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::size_t kMega = std::size_t{1} << 20;
/// What the program, GDAL's drivers, its block cache and the gap fill's blocks take, and each
/// thread's tiles and patches.
constexpr std::size_t kProgramBytes = 92 * kMega;
constexpr std::size_t kThreadBytes = 8 * kMega;
/// A bucket may be half as large again as a batch, and is sorted into a copy.
constexpr std::size_t kBytesPerBatchPoint = 128;
constexpr std::size_t kLeastBatch = 1024;

/// The bytes that each point takes at the peak of a run in memory.
std::size_t bytes_per_held_point(const Request& request) {
  std::size_t bytes = 64;
  if (request.wants_distances() || request.read.needs_top()) bytes += 32;
  if (!request.read.noise_field.empty()) bytes += 64;
  if (!request.breaklines.empty()) bytes += 32;
  if (!request.channels.empty()) bytes += 64;
  if (request.limits.envelope != Envelope::kNone) bytes += 24;
  const ValueOptions& values = request.values;
  if (!values.covariates.empty() || values.period || values.transform > Transform::kNone)
    bytes += 96;
  if (request.wants_validation() || request.reject_outliers) bytes += 160;
  return bytes;
}

/// A cap below what the program itself takes cannot be kept, but still makes the batches small.
std::size_t room_for_points(std::size_t cap, int threads) {
  return std::max(cap - std::min(cap, kProgramBytes + threads * kThreadBytes), cap / 4);
}

Budget stored_budget(std::size_t room, std::size_t most_in_batch) {
  return {0, std::clamp(room / kBytesPerBatchPoint, kLeastBatch, most_in_batch),
          std::max(room / 3, kThreadBytes), room};
}

/// A guess from the sizes of the files.
std::size_t expected_points(const Request& request) {
  constexpr std::size_t kBytesPerRecord = 28;
  constexpr std::size_t kBytesPerLazRecord = 6;
  std::size_t count = 0;
  for (const std::string& path : request.sources()) {
    VSIStatBufL status;
    // To learn the size of these, GDAL would read them to the end.
    const bool is_stream = path.starts_with("/vsigzip/") || path.starts_with("/vsistdin");
    const bool is_known =
        !is_stream && VSIStatL(path.c_str(), &status) == 0 && VSI_ISREG(status.st_mode);
    const std::size_t record = extension_of(path) == "laz" ? kBytesPerLazRecord : kBytesPerRecord;
    count += is_known && extension_of(path) != "vpc" ? status.st_size / record : 16 * kMega;
  }
  return count;
}

}  // namespace

std::size_t memory_cap(const Request& request) {
  return request.max_memory ? *request.max_memory : usable_memory() / 2;
}

Budget own_budget(const Request& request, int threads) {
  const std::size_t room = room_for_points(memory_cap(request), threads);
  Budget budget = stored_budget(room, 8 * kMega);
  budget.held_points = std::max(room / bytes_per_held_point(request), kLeastBatch);
  return budget;
}

Budget worker_budget(const Request& request, std::size_t tasks) {
  // Each worker gets several batches. They stay small, unless they would be too many to track.
  constexpr std::size_t kMostBatches = 16384;
  const std::size_t points = expected_points(request);
  const std::size_t most = std::max(kMega, points / kMostBatches);
  const std::size_t room =
      request.max_memory ? room_for_points(*request.max_memory, 1) : most * kBytesPerBatchPoint;
  return stored_budget(room, std::clamp(points / (4 * tasks), kLeastBatch, most));
}

}  // namespace nlpum::plugin
