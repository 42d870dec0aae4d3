// SPDX-License-Identifier: MIT
#include "read/las/las_reader.hpp"

#include <cpl_conv.h>

#include <bitset>
#include <stdexcept>

#include "read/common/blocks_in_order.hpp"
#include "read/common/bytes.hpp"
#include "read/las/las_crs.hpp"
#include "read/las/las_file.hpp"
#include "support/text.hpp"
#include "support/threads.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::size_t kBlockBytes = std::size_t{256} << 10;  // Stays in a core's own cache.
constexpr int kMostThreads = 8;                              // More only queue for the file.

using Classes = std::bitset<256>;

/// LAS 1.0 has no flags, and gives their whole byte to the class.
bool is_withheld(const char* record, const LasHeader& header) {
  const unsigned flags = load<std::uint8_t>(record + 15);
  return header.format >= 6 ? (flags & 0x4) != 0 : header.minor_version > 0 && (flags & 0x80) != 0;
}

LidarAttributes attributes_of(const char* record, const LasHeader& header) {
  const auto bits = [&](int byte, int first, int count) {
    return static_cast<std::uint8_t>((load<std::uint8_t>(record + byte) >> first) &
                                     ((1 << count) - 1));
  };
  if (header.format >= 6) return {bits(16, 0, 8), bits(14, 0, 4), bits(14, 4, 4)};
  return {bits(15, 0, header.minor_version == 0 ? 8 : 5), bits(14, 0, 3), bits(14, 3, 3)};
}

/// A point whose returns are not numbered is the only one of its pulse.
bool is_among(Returns wanted, const LidarAttributes& point) {
  if (wanted == Returns::kFirst) return point.return_number <= 1;
  return wanted == Returns::kAll || std::max<int>(point.return_number, 1) >= point.return_count;
}

struct LasBlock : PointBatch {
  std::string bytes;
  std::size_t withheld = 0;
  Classes classes_seen;
};

class LasDecoder {
 public:
  explicit LasDecoder(const ReadJob& job)
      : job_(job),
        file_(job.path),
        header_(file_.header()),
        end_(std::min(job.split.end, header_.point_count)),
        next_(std::min(job.split.first, end_)),
        count_(end_ - next_) {
    for (const int number : job.options.classes) classes_.set(number);
    if (classes_.none()) classes_.set();
  }

  SourcePoints read() {
    cloud_.name = CPLGetBasename(job_.path.c_str());
    const LasCrs crs = read_las_crs(file_);
    cloud_.crs_wkt = crs.wkt;
    cloud_.units = crs.units;
    job_.reserve(static_cast<double>(count_), cloud_);
    const bool is_small = count_ * header_.point_bytes <= kBlockBytes;
    read_blocks_in_order<LasBlock>(
        is_small ? 1 : std::min(team_size(job_.threads), kMostThreads),
        [&](LasBlock& block) { return fetch(block); }, [&](LasBlock& block) { decode(block); },
        [&](const LasBlock& block) { hand_in(block); });
    return std::move(cloud_);
  }

 private:
  bool fetch(LasBlock& block) {
    const std::size_t count = std::min(kBlockBytes / header_.point_bytes, end_ - next_);
    if (count == 0) return false;
    file_.read(header_.points_start + next_ * header_.point_bytes, count * header_.point_bytes,
               block.bytes);
    next_ += count;
    return true;
  }

  void decode(LasBlock& block) const {
    block.points.clear();
    block.attributes.clear();
    block.withheld = 0;
    for (std::size_t start = 0; start < block.bytes.size(); start += header_.point_bytes) {
      const char* record = &block.bytes[start];
      if (is_withheld(record, header_)) {
        ++block.withheld;
        continue;
      }
      const LidarAttributes point = attributes_of(record, header_);
      block.classes_seen[point.classification] = true;
      if (!classes_[point.classification] || !is_among(job_.options.returns, point)) continue;
      const auto along = [&](std::size_t axis) {
        return load<std::int32_t>(record + 4 * axis) * header_.scale[axis] + header_.offset[axis];
      };
      block.points.push_back({along(0), along(1), along(2)});
      block.attributes.push_back(point);
    }
  }

  void hand_in(const LasBlock& block) {
    const std::size_t records = block.bytes.size() / header_.point_bytes;
    cloud_.append(block, 0, block.points.size());
    cloud_.withheld += block.withheld;
    cloud_.unwanted += records - block.withheld - block.points.size();
    cloud_.classes |= block.classes_seen;
    job_.hand_over_if_full(cloud_);
    done_ += records;
    report(job_.progress, static_cast<double>(done_) / static_cast<double>(count_));
  }

  const ReadJob& job_;
  Classes classes_;
  LasFile file_;
  const LasHeader header_;
  const std::uint64_t end_;
  std::uint64_t next_;
  const std::uint64_t count_;
  std::uint64_t done_ = 0;
  SourcePoints cloud_;
};

class LasReader final : public SingleLayerReader {
 public:
  [[nodiscard]] Supports supports() const override { return {.classes = true}; }

  SourcePlan plan(const ReadJob& job) override {
    LasFile file(job.path);
    const LasCrs crs = read_las_crs(file);
    SourcePlan plan{crs.wkt, {}, crs.units};
    for (std::uint64_t first = 0; first == 0 || first < file.header().point_count;
         first += job.most_points) {
      plan.splits.push_back({first, first + job.most_points});
    }
    return plan;
  }

 private:
  SourcePoints read_points(const ReadJob& job) override { return read_las(job); }
};

}  // namespace

bool is_las(const std::string& path) {
  VSIStatBufL status;
  if (VSIStatExL(path.c_str(), &status, VSI_STAT_NATURE_FLAG) != 0 || !VSI_ISREG(status.st_mode)) {
    return false;
  }
  const std::string extension = extension_of(path);
  if (extension == "las" || extension == "laz") return true;
  const std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> file(VSIFOpenL(path.c_str(), "rb"),
                                                              VSIFCloseL);
  // The major version, 1, tells it from text that starts with the same letters.
  std::string start(25, '\0');
  return file && VSIFReadL(start.data(), start.size(), 1, file.get()) == 1 &&
         start.starts_with("LASF") && start.back() == 1;
}

std::unique_ptr<Reader> open_las(const ReadJob& job) {
  return is_las(job.path) ? std::make_unique<LasReader>() : nullptr;
}

SourcePoints read_las(const ReadJob& job) {
  const ReadOptions& options = job.options;
  if (!options.z_field.empty() && lower_case(options.z_field) != "z") {
    throw std::invalid_argument(job.path + ": only the z of lidar is read; leave out -zfield");
  }
  return LasDecoder(job).read();
}

}  // namespace nlpum::plugin
