// SPDX-License-Identifier: MIT
// Leica's PTX: scans, each a header with its transform and then a line for every direction.

#include <cpl_conv.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "read/formats/formats.hpp"
#include "read/formats/line_reader.hpp"
#include "read/formats/record_table.hpp"
#include "read/text/encoding.hpp"
#include "read/text/numbers.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

/// The numbers on each line of a header: columns, rows, the scanner's place and axes, the matrix.
constexpr std::array<std::size_t, 10> kPtxHeaderWidths{1, 1, 3, 3, 3, 3, 4, 4, 4, 4};
constexpr std::size_t kFirstMatrixLine = 6;

using PtxRow = std::array<double, 4>;

/// Nothing unless the line is `width` finite numbers.
std::optional<PtxRow> ptx_header_row(std::string_view line, std::size_t width) {
  Fields fields;
  split_fields(line, ' ', fields);
  if (fields.size() != width || (width == 1 && !count_on(line))) return std::nullopt;
  PtxRow row{};
  for (std::size_t i = 0; i < width; ++i) {
    row[i] = to_number(fields[i]).value_or(NAN);
    if (!std::isfinite(row[i])) return std::nullopt;
  }
  return row;
}

class PtxParser {
 public:
  explicit PtxParser(const ReadJob& job)
      : job_(job),
        lines_(job),
        table_(job, {"x", "y", "z", "intensity", "red", "green", "blue"}, {0, 1, 2}) {}

  SourcePoints read() {
    cloud_.name = CPLGetBasename(job_.path.c_str());
    std::size_t scans = 0;
    for (; const std::optional<std::string_view> first = lines_.next(); ++scans) {
      read_header(*first);
      for (double left = header_[0][0] * header_[1][0]; left > 0; --left) {
        const std::string_view line = next_line();
        try {
          add_point(line);
        } catch (const std::invalid_argument& error) {
          fail_record(job_, lines_.place(), error.what(), cloud_);
        }
      }
    }
    cloud_.notes.push_back("scans: " + std::to_string(scans) +
                           "; directions with no return: " + std::to_string(without_return_));
    return std::move(cloud_);
  }

 private:
  [[noreturn]] void fail(const std::string& reason) const {
    throw LineError(job_.path, lines_.number(), reason + "; copy or export the file again");
  }

  std::string_view next_line() {
    const std::optional<std::string_view> line = lines_.next();
    if (!line) fail("the scan is cut short");
    return *line;
  }

  void read_header(std::string_view line) {
    for (std::size_t i = 0; i < header_.size(); ++i) {
      if (i > 0) line = next_line();
      const std::optional<PtxRow> row = ptx_header_row(line, kPtxHeaderWidths[i]);
      // The shift is in the last row. One in the last column would be lost.
      if (!row || std::abs((*row)[3] - (i + 1 == header_.size() ? 1 : 0)) > 1e-6)
        fail(in_quotes(as_utf8(line)) + " is not line " + std::to_string(i + 1) +
             " of a scan's header");
      header_[i] = *row;
    }
  }

  void add_point(std::string_view line) {
    split_fields(line, ' ', fields_);
    if (fields_.size() <= std::max<std::size_t>(2, std::ranges::max(table_.columns())))
      throw std::invalid_argument(in_quotes(as_utf8(line)) + " has too few numbers");
    const Point local{number_or_missing(fields_[0]), number_or_missing(fields_[1]),
                      number_or_missing(fields_[2])};
    if (local.x == 0 && local.y == 0 && local.z == 0) {
      ++without_return_;
      return;
    }
    const PtxRow* matrix = &header_[kFirstMatrixLine];
    numbers_.clear();
    for (const std::size_t i : table_.columns()) {
      numbers_.push_back(i > 2 ? number_or_missing(fields_[i])
                               : local.x * matrix[0][i] + local.y * matrix[1][i] +
                                     local.z * matrix[2][i] + matrix[3][i]);
    }
    table_.add(numbers_, cloud_);
  }

  const ReadJob& job_;
  LineReader lines_;
  RecordTable table_;
  std::array<PtxRow, kPtxHeaderWidths.size()> header_{};
  Fields fields_;
  std::vector<double> numbers_;
  std::size_t without_return_ = 0;
  SourcePoints cloud_;
};

class PtxReader final : public SingleLayerReader {
  SourcePoints read_points(const ReadJob& job) override { return PtxParser(job).read(); }
};

}  // namespace

std::unique_ptr<Reader> open_ptx(const ReadJob& job) {
  const std::string start = start_of_text(job.path);
  std::string_view text = start;
  // A file that is named as PTX and has a damaged header must not pass for a table.
  const std::size_t telling_lines = extension_of(job.path) == "ptx" ? 2 : kPtxHeaderWidths.size();
  for (std::size_t i = 0; i < telling_lines; ++i) {
    if (!ptx_header_row(take_line(text), kPtxHeaderWidths[i])) return nullptr;
  }
  return std::make_unique<PtxReader>();
}

}  // namespace nlpum::plugin
