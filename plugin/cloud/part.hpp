// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <string>
#include <vector>

#include "base/extent.hpp"
#include "cloud/point_batch.hpp"
#include "platform/file.hpp"

namespace nlpum::plugin {

using adaptive::Extent;

/// A run of the points in a file, which holds `total` points and then perhaps their noise and
/// their groups.
struct Slice {
  File file;
  std::size_t total = 0;
  bool has_noise = false;
  std::size_t first = 0;
  std::size_t count = 0;
  bool has_groups = false;

  /// Stores `count` of the batch's points, from `start` on.
  void save(const PointBatch& batch, std::size_t start = 0) const;
};

/// The points of the slices, one after another.
PointBatch load(std::span<const Slice> slices);
inline PointBatch load(const Slice& slice) { return load({&slice, 1}); }

/// A batch in a file, with the facts about it that are kept in memory.
struct Part {
  Slice slice;
  Extent extent;
  std::vector<Point> sample;  ///< kSamplesPerBatch for a full batch, and fewer in proportion.
};

constexpr std::size_t kSamplesPerBatch = 128;

/// Where a task may put parts, and how large they may be.
struct PartLocation {
  std::string prefix;
  std::size_t batch_points = 0;
};

/// Cuts the points that it is given into parts, in their order.
class PartWriter {
 public:
  explicit PartWriter(PartLocation location) : location_(std::move(location)) {}

  /// Writes a whole batch, and returns its parts.
  static std::vector<Part> write(const PartLocation& location, const PointBatch& batch);

  void add(const PointBatch& batch);
  std::vector<Part> finish();

 private:
  void save(const PointBatch& batch, std::size_t first, std::size_t count);

  PartLocation location_;
  PointBatch waiting_;
  std::vector<Part> parts_;
};

}  // namespace nlpum::plugin
