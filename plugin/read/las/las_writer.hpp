// SPDX-License-Identifier: MIT
#pragma once

#include "base/extent.hpp"
#include "read/common/reader.hpp"
#include "read/las/stored_point.hpp"

namespace nlpum::plugin {

/// Writes a plain LAS file. It stands beside the reader because they share the format's layout.
/// A failure to write shows in finish().
class LasWriter {
 public:
  /// Starts a file with the version, format, scales and variable length records of `model`.
  /// `origins` is an origins_record().
  LasWriter(const std::string& path, LasFile& model, const std::string& origins);

  /// Starts a LAS 1.4 file in point format 6, with scales that suit the extent.
  LasWriter(const std::string& path, const adaptive::Extent& extent, const std::string& crs_wkt,
            bool is_in_degrees);

  [[nodiscard]] const LasHeader& header() const { return header_; }

  /// Adds a copy of a record of the file's format, with another position and class. Returns false
  /// if the position cannot be stored.
  [[nodiscard]] bool add(const char* record, const Point& position, int classification);

  /// Returns false if the file could not be written.
  [[nodiscard]] bool finish();

 private:
  void add_variable_record(std::string head, const std::string& contents);
  void add_variable_record(std::string_view user, int id, const std::string& contents);
  void start(const std::string& path);
  void flush();

  LasHeader header_;
  std::string start_;  ///< All that comes before the points.
  std::string waiting_;
  InputFile file_{nullptr, VSIFCloseL};
  bool is_whole_ = true;
  std::array<adaptive::Range, 3> bounds_;
  std::array<std::uint64_t, 16> by_return_{};
};

}  // namespace nlpum::plugin
