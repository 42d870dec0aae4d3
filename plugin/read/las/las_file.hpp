// SPDX-License-Identifier: MIT
#pragma once

#include <cpl_vsi.h>

#include <array>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace nlpum::plugin {

/// A lidar file that cannot be read. -skipfailures passes over such a file.
class DamagedTile : public std::runtime_error {
 public:
  using runtime_error::runtime_error;
};

/// Where a run of variable length records starts, and how many it has.
struct RecordRun {
  std::uint64_t start = 0;
  std::uint32_t count = 0;
};

/// Where the contents of a variable length record are.
struct VariableRecord {
  std::string user;
  int id = 0;
  std::uint64_t start = 0;
  std::uint64_t bytes = 0;
};

/// The size of a point in each format, before any extra bytes.
constexpr std::array<std::size_t, 11> kLasPointBytes{20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67};

struct LasHeader {
  int minor_version = 0;
  int format = 0;
  bool prefers_wkt = false;
  std::size_t point_bytes = 0;
  std::uint64_t points_start = 0;
  std::uint64_t point_count = 0;
  std::array<double, 3> scale{};
  std::array<double, 3> offset{};
  bool is_compressed = false;
  std::array<double, 3> low{};  ///< The stated bounds, which may be wrong.
  std::array<double, 3> high{};
  RecordRun records;
  RecordRun extended_records;
};

/// An open LAS or LAZ file whose header has been checked: no point can have a coordinate that is
/// not finite, and those of LAS fit in the file. One thread at a time may read.
class LasFile {
 public:
  explicit LasFile(std::string path);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] const LasHeader& header() const { return header_; }
  [[nodiscard]] std::uint64_t size() const { return size_; }

  /// Fills `bytes` with `count` bytes from the position `start`, or throws.
  void read(std::uint64_t start, std::size_t count, std::string& bytes);

  /// Those before the points and those after them, as far as they fit where they belong.
  [[nodiscard]] const std::vector<VariableRecord>& records() const { return records_; }
  [[nodiscard]] bool has_all_records() const { return has_all_records_; }

  /// The contents of the last such record. Empty if there is none, or if it is over 1 MiB.
  std::string record(std::string_view user, int id);

  [[noreturn]] void fail(const std::string& reason) const;

  /// As fail(), and advises to copy the file again.
  [[noreturn]] void fail_as_damaged(const std::string& reason) const;

 private:
  bool list_records(bool extended);
  void read_layout(const std::string& bytes);
  void read_scales(const std::string& bytes);
  void read_count(const std::string& bytes);

  std::string path_;
  std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> file_{nullptr, VSIFCloseL};
  std::uint64_t size_ = 0;
  LasHeader header_;
  std::vector<VariableRecord> records_;
  bool has_all_records_ = true;
};

}  // namespace nlpum::plugin
