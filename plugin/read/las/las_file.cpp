// SPDX-License-Identifier: MIT
// Byte positions are those of the public header block in the ASPRS LAS specification.
#include "read/las/las_file.hpp"

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "read/common/bytes.hpp"
#include "support/gdal.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::size_t kBytesOf10 = 227;  // The header's size in LAS 1.0 to 1.2.
constexpr std::size_t kBytesOf13 = 235;
constexpr std::size_t kBytesOf14 = 375;
constexpr int kCompressedBits = 0xC0;  // LASzip sets one of these in the format's number.
constexpr std::uint64_t kLongestRecord = 1 << 20;  // Of those that are read whole.
constexpr std::uint32_t kMostRecords = 100'000;

}  // namespace

LasFile::LasFile(std::string path) : path_(std::move(path)) {
  if (path_.starts_with("/vsistdin")) fail("LAS cannot be read from a pipe; save it to a file");
  errno = 0;
  file_.reset(VSIFOpenL(path_.c_str(), "rb"));
  if (!file_ || VSIFSeekL(file_.get(), 0, SEEK_END) != 0) {
    const std::string reason = errno == 0 ? "no such file" : VSIStrerror(errno);
    throw DamagedTile("cannot open " + path_ + ": " + reason);
  }
  size_ = VSIFTellL(file_.get());

  if (size_ == 0) fail_as_damaged("the file is empty");
  std::string bytes;
  read(0, std::min<std::uint64_t>(size_, kBytesOf14), bytes);
  if (!bytes.starts_with("LASF")) {
    fail("not a lidar file, which starts with LASF; if it is text, rename it to .txt");
  }
  if (bytes.size() < kBytesOf10) fail_as_damaged("the header is cut short");
  bytes.resize(kBytesOf14);
  read_layout(bytes);
  read_scales(bytes);
  read_count(bytes);
  for (const bool extended : {false, true}) {
    if (!list_records(extended)) has_all_records_ = false;
  }
}

void LasFile::read(std::uint64_t start, std::size_t count, std::string& bytes) {
  bytes.resize(count);
  const ErrorTrap trap;
  const bool is_whole = VSIFSeekL(file_.get(), start, SEEK_SET) == 0 &&
                        VSIFReadL(bytes.data(), 1, count, file_.get()) == count;
  trap.check("cannot read " + path_ + " from byte " + std::to_string(start), is_whole);
}

void LasFile::fail(const std::string& reason) const { throw DamagedTile(path_ + ": " + reason); }

void LasFile::fail_as_damaged(const std::string& reason) const {
  fail(reason + "; copy or export the file again");
}

bool LasFile::list_records(bool extended) {
  const RecordRun run = extended ? header_.extended_records : header_.records;
  const std::uint64_t end = extended ? size_ : header_.points_start;
  const std::size_t head_bytes = extended ? 60 : 54;
  std::uint64_t position = run.start;
  std::string head;
  for (std::uint32_t i = 0; i < run.count; ++i) {
    if (i == kMostRecords || position > end || end - position < head_bytes) return false;
    read(position, head_bytes, head);
    position += head_bytes;
    const std::uint64_t length =
        extended ? load<std::uint64_t>(&head[20]) : load<std::uint16_t>(&head[20]);
    if (length > end - position) return false;
    records_.push_back({head.substr(2, 16), load<std::uint16_t>(&head[18]), position, length});
    position += length;
  }
  return true;
}

std::string LasFile::record(std::string_view user, int id) {
  const auto found = std::find_if(records_.rbegin(), records_.rend(), [&](const auto& record) {
    return record.id == id && record.user.starts_with(user);
  });
  std::string contents;
  if (found == records_.rend()) return contents;
  if (found->bytes > kLongestRecord) {
    has_all_records_ = false;
  } else {
    read(found->start, found->bytes, contents);
  }
  return contents;
}

void LasFile::read_layout(const std::string& bytes) {
  header_.format = load<std::uint8_t>(&bytes[104]);
  header_.is_compressed = (header_.format & kCompressedBits) != 0;
  header_.format &= ~kCompressedBits;
  const int major_version = load<std::uint8_t>(&bytes[24]);
  header_.minor_version = load<std::uint8_t>(&bytes[25]);
  if (major_version != 1 || header_.minor_version > 5) {
    fail("LAS " + std::to_string(major_version) + "." + std::to_string(header_.minor_version) +
         " is not known; export the file as LAS 1.0 to 1.5");
  }
  const std::string format = "point format " + std::to_string(header_.format);
  if (std::cmp_greater_equal(header_.format, kLasPointBytes.size())) {
    fail(format + " is not known; export the file in one of the formats 0 to 10");
  }
  header_.point_bytes = load<std::uint16_t>(&bytes[105]);
  if (header_.point_bytes < kLasPointBytes[header_.format]) {
    fail_as_damaged("records of " + std::to_string(header_.point_bytes) +
                    " bytes are too short for " + format);
  }
  header_.prefers_wkt = (load<std::uint16_t>(&bytes[6]) & 0x10) != 0 || header_.format >= 6;
  header_.records = {load<std::uint16_t>(&bytes[94]), load<std::uint32_t>(&bytes[100])};
  header_.points_start = load<std::uint32_t>(&bytes[96]);
  if (header_.records.start < (header_.minor_version >= 4 ? kBytesOf14 : kBytesOf10) ||
      header_.points_start < header_.records.start) {
    fail_as_damaged("the header gives an impossible size or start of the points");
  }
  if (header_.minor_version >= 4) {
    header_.extended_records = {load<std::uint64_t>(&bytes[235]), load<std::uint32_t>(&bytes[243])};
  }
}

void LasFile::read_scales(const std::string& bytes) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const double scale = header_.scale[axis] = load<double>(&bytes[131 + 8 * axis]);
    const double offset = header_.offset[axis] = load<double>(&bytes[155 + 8 * axis]);
    header_.high[axis] = load<double>(&bytes[179 + 16 * axis]);
    header_.low[axis] = load<double>(&bytes[187 + 16 * axis]);
    if (scale == 0 || !std::isfinite(std::abs(scale) * 0x1p32 + std::abs(offset))) {
      fail_as_damaged(std::string("the header has no usable scale and offset for ") + "xyz"[axis]);
    }
  }
}

void LasFile::read_count(const std::string& bytes) {
  std::uint64_t count = load<std::uint32_t>(&bytes[107]);
  if (header_.minor_version >= 4) {
    // In LAS 1.4, a legacy count that is not 0 is the one to trust, unless it has overflowed.
    const auto wide = load<std::uint64_t>(&bytes[247]);
    const bool is_legacy =
        count > 0 && (wide == 0 || (header_.minor_version == 4 && wide <= UINT32_MAX));
    if (is_legacy && wide > 0 && wide != count) {
      warn(path_ + ": the header gives two counts of points, " + std::to_string(count) + " and " +
           std::to_string(wide) + "; the first is used, unless `lasinfo -repair` corrects it");
    }
    if (!is_legacy) count = wide;
  }
  header_.point_count = count;
  if (header_.is_compressed) {
    if (header_.points_start > size_) fail_as_damaged("the file is cut short");
    return;
  }

  // Waveforms and extended records may follow the points.
  std::uint64_t end = size_;
  const auto end_at = [&](std::uint64_t start) {
    if (start >= header_.points_start) end = std::min(end, start);
  };
  const bool holds_waveforms = (load<std::uint16_t>(&bytes[6]) & 0x2) != 0;
  if (header_.minor_version >= 3 && header_.records.start >= kBytesOf13 && holds_waveforms) {
    end_at(load<std::uint64_t>(&bytes[227]));
  }
  if (header_.extended_records.count > 0) end_at(header_.extended_records.start);

  const std::uint64_t room = (end - std::min(end, header_.points_start)) / header_.point_bytes;
  const std::string promise = "the header promises " + std::to_string(count) + " points, but ";
  if (count > room) {
    fail_as_damaged(promise + "the file holds only " + std::to_string(room) + ", as if cut short");
  }
  if (header_.points_start > size_) fail_as_damaged("the file is cut short");
  if (count < room) {
    warn(path_ + ": " + promise + "the file has room for " + std::to_string(room) +
         "; the rest is not read, unless `lasinfo -repair` corrects the count");
  }
}

}  // namespace nlpum::plugin
