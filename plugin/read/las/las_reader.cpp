// SPDX-License-Identifier: MIT
#include "read/las/las_reader.hpp"

#include <cpl_conv.h>

#include <bitset>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <stdexcept>

#include "read/las/bytes.hpp"
#include "read/las/las_crs.hpp"
#include "read/las/las_file.hpp"
#include "support/text.hpp"
#include "support/threads.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::size_t kBlockBytes = std::size_t{256} << 10;  // Stays in a core's own cache.
constexpr int kMostThreads = 8;                              // More only queue for the file.

using Classes = std::bitset<256>;

struct Attributes {
  int return_number = 0;
  int return_count = 0;
  std::size_t classification = 0;
  bool is_withheld = false;
};

Attributes attributes_of(const char* record, const LasHeader& header) {
  const int returns = load<std::uint8_t>(record + 14);
  const unsigned flags = load<std::uint8_t>(record + 15);
  if (header.format >= 6) {
    return {returns & 0xF, returns >> 4, load<std::uint8_t>(record + 16), (flags & 0x4) != 0};
  }
  // LAS 1.0 has no flags, and gives the whole byte to the class.
  if (header.minor_version == 0) return {returns & 0x7, (returns >> 3) & 0x7, flags, false};
  return {returns & 0x7, (returns >> 3) & 0x7, flags & 0x1F, (flags & 0x80) != 0};
}

/// A point whose returns are not numbered is the only one of its pulse.
bool is_among(Returns wanted, const Attributes& point) {
  if (wanted == Returns::kFirst) return point.return_number <= 1;
  return wanted == Returns::kAll || std::max(point.return_number, 1) >= point.return_count;
}

struct Block {
  std::string bytes;
  std::vector<Point> points;
  std::size_t withheld = 0;
  Classes classes_seen;
};

/// Threads take turns to read a block, decode theirs at the same time, and hand them in in order.
class LasReader {
 public:
  explicit LasReader(const ReadJob& job)
      : job_(job),
        file_(job.path),
        header_(file_.header()),
        block_points_(kBlockBytes / header_.point_bytes),
        blocks_((header_.point_count + block_points_ - 1) / block_points_) {
    for (const int number : job.options.classes) classes_.set(number);
    if (classes_.none()) classes_.set();
  }

  PointCloud read() {
    cloud_.name = CPLGetBasename(job_.path.c_str());
    cloud_.crs_wkt = read_las_crs(file_);
    try {
      cloud_.points.reserve(header_.point_count);  // Room that stays empty is never resident.
    } catch (const std::bad_alloc&) {
      if (classes_.all() && job_.options.returns == Returns::kAll) throw;
    }
    const int threads = team_size(job_.threads);
#pragma omp parallel num_threads(std::min(threads, kMostThreads)) if (blocks_ > 1)
    work();
    if (failure_) std::rethrow_exception(failure_);
    account_for_the_rest();
    return std::move(cloud_);
  }

 private:
  void decode(Block& block) const {
    block.points.clear();
    block.withheld = 0;
    for (std::size_t start = 0; start < block.bytes.size(); start += header_.point_bytes) {
      const char* record = &block.bytes[start];
      const Attributes point = attributes_of(record, header_);
      if (point.is_withheld) {
        ++block.withheld;
        continue;
      }
      block.classes_seen[point.classification] = true;
      if (!classes_[point.classification] || !is_among(job_.options.returns, point)) continue;
      const auto along = [&](std::size_t axis) {
        return load<std::int32_t>(record + 4 * axis) * header_.scale[axis] + header_.offset[axis];
      };
      block.points.push_back({along(0), along(1), along(2)});
    }
  }

  void work() noexcept {
    try {
      Block block;
      while (true) {
        std::unique_lock reading(file_mutex_);
        if (blocks_read_ == blocks_) return;
        const std::uint64_t turn = blocks_read_++;
        const std::uint64_t first = turn * block_points_;
        const std::size_t count = std::min(block_points_, header_.point_count - first);
        file_.read(header_.points_start + first * header_.point_bytes, count * header_.point_bytes,
                   block.bytes);
        reading.unlock();

        decode(block);

        std::unique_lock handing_in(cloud_mutex_);
        next_turn_.wait(handing_in, [&] { return failure_ || blocks_handed_in_ == turn; });
        if (failure_) return;
        cloud_.points.insert(cloud_.points.end(), block.points.begin(), block.points.end());
        withheld_ += block.withheld;
        classes_seen_ |= block.classes_seen;
        report(job_.progress, static_cast<double>(turn + 1) / static_cast<double>(blocks_));
        ++blocks_handed_in_;
        next_turn_.notify_all();
      }
    } catch (...) {
      const std::lock_guard lock(cloud_mutex_);
      if (!failure_) failure_ = std::current_exception();
      next_turn_.notify_all();
    }
  }

  void account_for_the_rest() {
    const std::size_t unwanted = header_.point_count - withheld_ - cloud_.points.size();
    if (withheld_ > 0) {
      cloud_.notes.push_back("withheld points left out: " + std::to_string(withheld_));
    }
    if (unwanted == 0) return;
    if (!cloud_.points.empty()) {
      cloud_.notes.push_back("points left out by -class and -returns: " + std::to_string(unwanted));
      return;
    }
    // Not an error, since this may be one tile of many.
    std::vector<std::string> present;
    for (std::size_t i = 0; i < classes_seen_.size(); ++i) {
      if (classes_seen_[i]) present.push_back(std::to_string(i));
    }
    warn(job_.path + ": -class and -returns leave no point; its classes are " + join(present));
  }

  const ReadJob& job_;
  Classes classes_;

  std::mutex file_mutex_;
  LasFile file_;
  const LasHeader header_;
  const std::uint64_t block_points_;
  const std::uint64_t blocks_;
  std::uint64_t blocks_read_ = 0;

  std::mutex cloud_mutex_;
  std::condition_variable next_turn_;
  std::uint64_t blocks_handed_in_ = 0;
  std::size_t withheld_ = 0;
  Classes classes_seen_;
  PointCloud cloud_;
  std::exception_ptr failure_;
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

PointCloud read_las(const ReadJob& job) {
  const ReadOptions& options = job.options;
  if (!options.sql.empty() || !options.where.empty()) {
    throw std::invalid_argument(job.path +
                                ": -sql and -where cannot filter lidar; use -class and -returns");
  }
  if (!options.z_field.empty() && lower_case(options.z_field) != "z") {
    throw std::invalid_argument(job.path + ": only the z of lidar is read; leave out -zfield");
  }
  return LasReader(job).read();
}

}  // namespace nlpum::plugin
