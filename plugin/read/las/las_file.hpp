// SPDX-License-Identifier: MIT
#pragma once

#include <cpl_vsi.h>

#include <array>
#include <cstdint>
#include <memory>
#include <string>

namespace nlpum::plugin {

/// Where a run of variable length records starts, and how many it has.
struct RecordRun {
  std::uint64_t start = 0;
  std::uint32_t count = 0;
};

struct LasHeader {
  int minor_version = 0;
  int format = 0;
  bool prefers_wkt = false;
  std::size_t point_bytes = 0;
  std::uint64_t points_start = 0;
  std::uint64_t point_count = 0;
  std::array<double, 3> scale{};
  std::array<double, 3> offset{};
  RecordRun records;
  RecordRun extended_records;
};

/// An open LAS file whose header has been checked: the points that it promises fit in the file,
/// and none can have a coordinate that is not finite. One thread at a time may read.
class LasFile {
 public:
  explicit LasFile(std::string path);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] const LasHeader& header() const { return header_; }
  [[nodiscard]] std::uint64_t size() const { return size_; }

  /// Fills `bytes` with `count` bytes from the position `start`, or throws.
  void read(std::uint64_t start, std::size_t count, std::string& bytes);

 private:
  [[noreturn]] void fail(const std::string& reason) const;
  void read_layout(const std::string& bytes);
  void read_scales(const std::string& bytes);
  void read_count(const std::string& bytes);

  std::string path_;
  std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> file_{nullptr, VSIFCloseL};
  std::uint64_t size_ = 0;
  LasHeader header_;
};

}  // namespace nlpum::plugin
