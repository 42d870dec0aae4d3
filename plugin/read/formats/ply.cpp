// SPDX-License-Identifier: MIT
// PLY, as text or binary: the vertices of a mesh or of a point cloud.

#include <cpl_conv.h>

#include <algorithm>
#include <array>
#include <span>

#include "read/common/bytes.hpp"
#include "read/formats/formats.hpp"
#include "read/formats/stated_crs.hpp"
#include "read/text/columns.hpp"
#include "read/text/encoding.hpp"
#include "read/text/fields.hpp"
#include "read/text/preamble.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::size_t kLongestPlyLine = 1 << 16;
constexpr std::size_t kMostHeaderLines = 10'000;

struct PlyType {
  std::string_view name;
  std::string_view sized_name;
  std::size_t bytes;
  double (*load)(const char* little_endian);
};

template <class Number>
constexpr PlyType ply_type(std::string_view name, std::string_view sized_name) {
  return {name, sized_name, sizeof(Number),
          [](const char* bytes) { return static_cast<double>(load<Number>(bytes)); }};
}

constexpr std::array kPlyTypes{
    ply_type<std::int8_t>("char", "int8"),    ply_type<std::uint8_t>("uchar", "uint8"),
    ply_type<std::int16_t>("short", "int16"), ply_type<std::uint16_t>("ushort", "uint16"),
    ply_type<std::int32_t>("int", "int32"),   ply_type<std::uint32_t>("uint", "uint32"),
    ply_type<float>("float", "float32"),      ply_type<double>("double", "float64")};

struct PlyProperty {
  const PlyType* type = nullptr;
  const PlyType* count_type = nullptr;  ///< Null unless it is a list.
};

struct PlyElement {
  std::string name;
  std::size_t count = 0;
  std::vector<PlyProperty> properties{};
  std::vector<std::string> names{};  ///< Of the properties. That of a list is empty.
};

class PlyParser {
 public:
  explicit PlyParser(const ReadJob& job) : job_(job), file_(open_input(job.path)) {}

  SourcePoints read() {
    for (const PlyElement& element : read_header()) {
      if (element.name == "vertex") return read_vertices(element);
      for (std::size_t i = 0; i < element.count && !element.properties.empty(); ++i) {
        is_text_ ? void(next_line()) : read_binary(element);
      }
    }
    fail("the header has no element vertex; export the points again");
  }

  std::string read_crs() {
    read_header();
    return crs_wkt_;
  }

 private:
  [[noreturn]] void fail(const std::string& reason) const {
    throw std::runtime_error(job_.path + ": " + reason);
  }

  /// Tries to have `count` bytes in rest_, and returns whether it has.
  bool fill(std::size_t count) {
    if (rest_.size() >= count) return true;
    buffer_.erase(0, buffer_.size() - rest_.size());
    const std::size_t kept = buffer_.size();
    buffer_.resize(4 * kLongestPlyLine);
    buffer_.resize(kept + VSIFReadL(&buffer_[kept], 1, buffer_.size() - kept, file_.get()));
    rest_ = buffer_;
    return rest_.size() >= count;
  }

  std::string_view next_line() {
    fill(kLongestPlyLine);
    if (rest_.empty()) fail("the file is cut short; copy or export it again");
    // Binary data may start with a byte that looks like the LF after a CR, so only LF ends a line.
    const std::string_view line = rest_.substr(0, rest_.find('\n'));
    if (line.size() >= kLongestPlyLine)
      fail("line " + std::to_string(lines_ + 1) + " is longer than 64 KiB; export the file again");
    rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
    ++lines_;
    return trimmed(line);
  }

  [[noreturn]] void refuse_header_line(std::string_view line) const {
    throw LineError(
        job_.path, lines_,
        in_quotes(as_utf8(line)) + " is not valid in a PLY header; export the file again");
  }

  /// PLY has no place for a CRS, so programs put it in a comment.
  void read_comment(const std::string& comment) {
    const std::string lower = lower_case(comment);
    const auto holds = [&](const char* word) { return lower.find(word) != std::string::npos; };
    const std::string wkt = crs_wkt_.empty() && !holds("from ") ? stated_crs(comment) : "";
    if (!wkt.empty()) {
      crs_wkt_ = wkt;
    } else if (lower.starts_with("crs") || lower.starts_with("srs") || lower.starts_with("epsg")) {
      unknown_crs_ = comment;
    } else if ((holds("offset") || holds("shift") || holds("origin")) &&
               lower.find_first_of("123456789") != std::string::npos) {
      shift_ = comment;
    }
  }

  void label_with_crs(SourcePoints& cloud) const {
    cloud.crs_wkt = crs_wkt_;
    if (crs_wkt_.empty() && !unknown_crs_.empty() && job_.options.source_crs.empty())
      cloud.warnings.push_back("the comment " + in_quotes(unknown_crs_) +
                               " names no known CRS; give -s_srs");
    if (!crs_wkt_.empty() && !shift_.empty()) {
      cloud.warnings.push_back("the comment " + in_quotes(shift_) +
                               " is not applied; if the points are shifted, export them unshifted");
    }
  }

  std::vector<PlyElement> read_header() {
    std::vector<PlyElement> elements;
    bool has_format = false;
    for (std::string_view line; (line = next_line()) != "end_header";) {
      if (lines_ > kMostHeaderLines)
        fail("the header has more than 10000 lines; export the file again");
      split_fields(line, ' ', fields_);
      const auto type_at = [&](std::size_t i) {
        const auto* found = std::ranges::find_if(kPlyTypes, [&](const PlyType& type) {
          return type.name == fields_[i] || type.sized_name == fields_[i];
        });
        if (found == kPlyTypes.end()) refuse_header_line(line);
        return found;
      };
      const std::string_view key = fields_.empty() ? "" : fields_[0];
      if (key == "format" && fields_.size() == 3) {
        is_text_ = fields_[1] == "ascii";
        is_big_endian_ = fields_[1] == "binary_big_endian";
        has_format = is_text_ || is_big_endian_ || fields_[1] == "binary_little_endian";
      } else if (key == "element" && fields_.size() == 3 && count_on(fields_[2])) {
        elements.push_back({std::string(fields_[1]), count_on(fields_[2]).value_or(0)});
      } else if (key == "property" && !elements.empty() && fields_.size() >= 3) {
        const bool is_list = fields_[1] == "list" && fields_.size() == 5;
        elements.back().properties.push_back(
            {type_at(is_list ? 3 : 1), is_list ? type_at(2) : nullptr});
        elements.back().names.emplace_back(is_list ? "" : as_utf8(fields_[2]));
      } else if (key == "element" || key == "property") {
        refuse_header_line(line);
      } else if (key == "comment" || key == "obj_info") {
        read_comment(as_utf8(trimmed(line.substr(key.size()))));
      }
    }
    if (!has_format) fail("the header names no known format; export the file again");
    return elements;
  }

  double next_binary(const PlyType& type) {
    if (!fill(type.bytes)) fail("the file is cut short; copy or export it again");
    std::array<char, sizeof(double)> bytes{};
    rest_.copy(bytes.data(), type.bytes);
    rest_.remove_prefix(type.bytes);
    if (is_big_endian_) std::ranges::reverse(std::span(bytes).first(type.bytes));
    return type.load(bytes.data());
  }

  void read_binary(const PlyElement& element) {
    numbers_.clear();
    for (const PlyProperty& property : element.properties) {
      numbers_.push_back(
          next_binary(property.count_type != nullptr ? *property.count_type : *property.type));
      if (property.count_type == nullptr) continue;
      if (!(numbers_.back() >= 0 && numbers_.back() <= UINT32_MAX))
        fail("a list has an impossible length; export the file again");
      for (auto left = static_cast<std::size_t>(numbers_.back()); left > 0; --left)
        next_binary(*property.type);
    }
  }

  void read_text_line(const PlyElement& element) {
    std::string_view line;
    while (line.empty()) line = next_line();
    split_fields(line, ' ', fields_);
    numbers_.clear();
    std::size_t next = 0;
    for (const PlyProperty& property : element.properties) {
      const std::optional<double> number =
          next < fields_.size() ? to_number(fields_[next++]) : std::nullopt;
      const bool is_list = property.count_type != nullptr;
      if (!number || (is_list && !(*number >= 0 && *number < kMostColumns))) break;
      numbers_.push_back(*number);
      next += is_list ? static_cast<std::size_t>(*number) : 0;
    }
    if (numbers_.size() != element.properties.size() || next != fields_.size()) {
      throw std::invalid_argument(in_quotes(as_utf8(line)) + " is not the " +
                                  std::to_string(element.properties.size()) +
                                  " numbers of a vertex");
    }
  }

  SourcePoints read_vertices(const PlyElement& element) {
    constexpr std::size_t kVerticesPerReport = 1 << 14;
    std::vector<std::size_t> columns;
    try {
      columns = choose_columns(element.names, job_.options);
    } catch (const std::invalid_argument& error) {
      fail(error.what());
    }
    SourcePoints cloud;
    cloud.name = CPLGetBasename(job_.path.c_str());
    label_with_crs(cloud);
    cloud.notes.push_back(describe_columns(element.names, columns));
    for (std::size_t i = 0; i < element.count; ++i) {
      try {
        is_text_ ? read_text_line(element) : read_binary(element);
        add_checked({numbers_[columns[0]], numbers_[columns[1]], numbers_[columns[2]]}, cloud);
      } catch (const std::invalid_argument& error) {
        fail_record(job_,
                    is_text_ ? "line " + std::to_string(lines_) : "vertex " + std::to_string(i),
                    error.what(), cloud);
      }
      job_.hand_over_if_full(cloud);
      if (i % kVerticesPerReport == 0)
        report(job_.progress, static_cast<double>(i) / static_cast<double>(element.count));
    }
    return cloud;
  }

  const ReadJob& job_;
  InputFile file_;
  std::string buffer_;
  std::string_view rest_;  ///< The end of buffer_, which has not been read.
  std::size_t lines_ = 0;
  bool is_text_ = false;
  bool is_big_endian_ = false;
  std::string crs_wkt_;
  std::string unknown_crs_;  ///< A comment that fails to name one.
  std::string shift_;        ///< A comment that speaks of an offset.
  Fields fields_;
  std::vector<double> numbers_;  ///< One for each property. That of a list is its length.
};

class PlyReader final : public SingleLayerReader {
  SourcePlan plan(const ReadJob& job) override {
    return {PlyParser(job).read_crs(), {InputSplit{}}};
  }
  SourcePoints read_points(const ReadJob& job) override { return PlyParser(job).read(); }
};

}  // namespace

std::unique_ptr<Reader> open_ply(const ReadJob& job) {
  const std::string start = first_bytes(job.path, 5);
  return start.starts_with("ply\n") || start == "ply\r\n" ? std::make_unique<PlyReader>() : nullptr;
}

}  // namespace nlpum::plugin
