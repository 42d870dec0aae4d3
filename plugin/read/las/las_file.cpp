// SPDX-License-Identifier: MIT
// Byte positions are those of the public header block in the ASPRS LAS specification.
#include "read/las/las_file.hpp"

#include <cpl_conv.h>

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
constexpr std::array<std::size_t, 11> kPointBytes{20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67};
constexpr int kCompressedBits = 0xC0;  // LASzip sets one of these in the format's number.
constexpr const char* kCure = "; copy or export the file again";

std::string converting_command(const std::string& path) {
  std::string target = CPLResetExtension(path.c_str(), "las");
  if (EQUAL(target.c_str(), path.c_str())) target.insert(target.size() - 4, "_plain");
  const auto word = [](const std::string& name) {
    return name.find(' ') == std::string::npos ? name : '"' + name + '"';
  };
  return "`pdal translate " + word(path) + " " + word(target) + "` or `laszip -i " + word(path) +
         " -o " + word(target) + "`";
}

}  // namespace

LasFile::LasFile(std::string path) : path_(std::move(path)) {
  if (path_.starts_with("/vsistdin")) fail("LAS cannot be read from a pipe; save it to a file");
  errno = 0;
  file_.reset(VSIFOpenL(path_.c_str(), "rb"));
  if (!file_ || VSIFSeekL(file_.get(), 0, SEEK_END) != 0) {
    const std::string reason = errno == 0 ? "no such file" : VSIStrerror(errno);
    throw std::runtime_error("cannot open " + path_ + ": " + reason);
  }
  size_ = VSIFTellL(file_.get());

  std::string bytes;
  read(0, std::min<std::uint64_t>(size_, kBytesOf14), bytes);
  if (!bytes.starts_with("LASF")) {
    fail("not a lidar file, which starts with LASF; if it is text, rename it to .txt");
  }
  if (bytes.size() < kBytesOf10) fail(std::string("the header is cut short") + kCure);
  bytes.resize(kBytesOf14);
  read_layout(bytes);
  read_scales(bytes);
  read_count(bytes);
}

void LasFile::read(std::uint64_t start, std::size_t count, std::string& bytes) {
  bytes.resize(count);
  const ErrorTrap trap;
  const bool is_whole = VSIFSeekL(file_.get(), start, SEEK_SET) == 0 &&
                        VSIFReadL(bytes.data(), 1, count, file_.get()) == count;
  trap.check("cannot read " + path_ + " from byte " + std::to_string(start), is_whole);
}

void LasFile::fail(const std::string& reason) const {
  throw std::runtime_error(path_ + ": " + reason);
}

void LasFile::read_layout(const std::string& bytes) {
  header_.format = load<std::uint8_t>(&bytes[104]);
  if ((header_.format & kCompressedBits) != 0) {
    fail("nlpum cannot read compressed LAZ; convert it with " + converting_command(path_));
  }
  const int major_version = load<std::uint8_t>(&bytes[24]);
  header_.minor_version = load<std::uint8_t>(&bytes[25]);
  if (major_version != 1 || header_.minor_version > 5) {
    fail("LAS " + std::to_string(major_version) + "." + std::to_string(header_.minor_version) +
         " is not known; export the file as LAS 1.0 to 1.5");
  }
  const std::string format = "point format " + std::to_string(header_.format);
  if (std::cmp_greater_equal(header_.format, kPointBytes.size())) {
    fail(format + " is not known; export the file in one of the formats 0 to 10");
  }
  header_.point_bytes = load<std::uint16_t>(&bytes[105]);
  if (header_.point_bytes < kPointBytes[header_.format]) {
    fail("records of " + std::to_string(header_.point_bytes) + " bytes are too short for " +
         format + kCure);
  }
  header_.prefers_wkt = (load<std::uint16_t>(&bytes[6]) & 0x10) != 0 || header_.format >= 6;
  header_.records = {load<std::uint16_t>(&bytes[94]), load<std::uint32_t>(&bytes[100])};
  header_.points_start = load<std::uint32_t>(&bytes[96]);
  if (header_.records.start < (header_.minor_version >= 4 ? kBytesOf14 : kBytesOf10) ||
      header_.points_start < header_.records.start) {
    fail(std::string("the header gives an impossible size or start of the points") + kCure);
  }
  if (header_.minor_version >= 4) {
    header_.extended_records = {load<std::uint64_t>(&bytes[235]), load<std::uint32_t>(&bytes[243])};
  }
}

void LasFile::read_scales(const std::string& bytes) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const double scale = header_.scale[axis] = load<double>(&bytes[131 + 8 * axis]);
    const double offset = header_.offset[axis] = load<double>(&bytes[155 + 8 * axis]);
    if (scale == 0 || !std::isfinite(std::abs(scale) * 0x1p32 + std::abs(offset))) {
      fail(std::string("the header has no usable scale and offset for ") + "xyz"[axis] + kCure);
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
    fail(promise + "the file holds only " + std::to_string(room) + ", as if cut short" + kCure);
  }
  if (header_.points_start > size_) fail(std::string("the file is cut short") + kCure);
  if (count < room) {
    warn(path_ + ": " + promise + "the file has room for " + std::to_string(room) +
         "; the rest is not read, unless `lasinfo -repair` corrects the count");
  }
}

}  // namespace nlpum::plugin
