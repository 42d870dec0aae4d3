// SPDX-License-Identifier: MIT
#include "read/text/text_reader.hpp"

#include <cpl_conv.h>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

#include "read/common/blocks_in_order.hpp"
#include "read/text/axis_names.hpp"
#include "read/text/block_reader.hpp"
#include "read/text/columns.hpp"
#include "read/text/encoding.hpp"
#include "read/text/fields.hpp"
#include "read/text/foreign_formats.hpp"
#include "read/text/lines.hpp"
#include "read/text/row_filter.hpp"
#include "support/text.hpp"
#include "support/threads.hpp"

namespace nlpum::plugin {
namespace {

struct TextBlock {
  std::vector<char> buffer;
  std::string_view text;
  ParsedLines parsed;

  [[nodiscard]] bool is_whole() const { return text.back() == '\n'; }
};

bool is_row_of_totals(std::string_view line, char separator) {
  constexpr std::array<std::string_view, 14> kWords{
      "total",  "totals",     "grand total", "sum",    "average", "mean",  "summe",
      "gesamt", "mittelwert", "somme",       "totale", "suma",    "итого", "合计"};
  Fields fields;
  split_fields(line, separator, fields);
  return std::ranges::any_of(fields, [&](std::string_view field) {
    return std::ranges::count(kWords, folded(field.substr(0, field.find(':')))) > 0;
  });
}

class TextParser {
 public:
  explicit TextParser(const ReadJob& job) : job_(job), blocks_(job.path) {}

  SourcePoints read() {
    constexpr int kMostThreads = 16;  // Beyond this they only queue for the file.
    if (!read_first_block()) return finish();
    read_blocks_in_order<TextBlock>(
        std::min(team_size(job_.threads), kMostThreads),
        [&](TextBlock& block) { return !(block.text = blocks_.next(block.buffer)).empty(); },
        [&](TextBlock& block) {
          if (!block.is_whole()) return;
          parse_lines(block.text, layout_, job_.options, block.parsed);
        },
        [&](const TextBlock& block) {
          if (!block.is_whole()) refuse_long_line(0);
          hand_in(block.parsed, block.text);
        });
    return finish();
  }

  /// A fault in the header is left for read() to tell.
  Units declared_units() {
    try {
      std::string start;
      settle_layout(start);
    } catch (const LineError&) {
      return {};
    }
    return units_of_length(layout_.z_metres);
  }

 private:
  SourcePoints finish() {
    if (job_.split.end == InputSplit{}.end && is_row_of_totals(last_line_, layout_.separator)) {
      cloud_.warnings.push_back(
          "the last line, " + in_quotes(as_utf8(last_line_)) +
          ", looks like a row of totals, and was read as a point; delete it if it is");
    }
    return std::move(cloud_);
  }

  /// `line` counts from the first that has not been handed in.
  [[noreturn]] void fail(std::size_t line, const std::string& reason) const {
    throw LineError(job_.path, cloud_.lines + line + 1, reason);
  }

  /// Joins blocks until they show the layout, since comments may fill the first. Returns the text
  /// after the header.
  std::string_view settle_layout(std::string& start) {
    std::vector<char> buffer;
    std::string_view block;
    do {
      // The last comments are kept, for they may name the columns.
      std::string_view kept = start;
      for (; kept.size() > BlockReader::kBlockBytes / 4; ++cloud_.lines) take_line(kept);
      block = blocks_.next(buffer);
      bytes_ += block.size();
      start = std::string(kept).append(block);
      const bool is_whole = block.empty() || block.back() == '\n';
      if (const std::string format = blocks_.file_bytes() == 0 && job_.options.columns.empty()
                                         ? format_needing_file(start)
                                         : "";
          !format.empty())
        fail(0, "this is " + format + ", which cannot be read from a pipe; save it to a file");
      try {
        // Even an endless line is worth a look: the file may not be text at all.
        if (is_whole || block.find('\0') != std::string_view::npos) {
          layout_ = detect_layout(start, job_.path, job_.options);
        }
      } catch (const LayoutError& error) {
        fail(error.line, error.what());
      }
      if (!is_whole) refuse_long_line(std::count(start.begin(), start.end(), '\n'));
    } while (layout_.columns.empty() && !block.empty());

    std::string_view text = start;
    const bool counts =
        layout_.preamble.has_count_lines && job_.split.first == 0 && job_.options.where.empty();
    for (std::size_t i = 0; i < layout_.lines_above; ++i, ++cloud_.lines) {
      const std::string_view line = take_line(text);
      if (counts) cloud_.promised += count_on(line).value_or(0);
    }
    bytes_ -= text.size();
    return text;
  }

  [[noreturn]] void refuse_long_line(std::size_t line) const {
    fail(line, "the line is longer than " + std::to_string(BlockReader::kBlockBytes >> 10) +
                   " KiB; write one point on each line");
  }

  void list_column(std::size_t column) {
    const std::string& name = layout_.names[column];
    cloud_.grouping.columns.push_back(name.empty() ? "field_" + std::to_string(column + 1) : name);
    cloud_.grouping.units.push_back(units_of_length(metres_in_name(name)).z_name);
  }

  /// Returns whether more blocks may follow.
  bool read_first_block() {
    std::string start;
    const std::string_view block = settle_layout(start);
    if (layout_.columns.empty()) return false;
    const auto more = layout_.columns.end() - static_cast<std::ptrdiff_t>(layout_.more_values);
    std::string note = describe_columns(layout_.names, {layout_.columns.begin(), more});
    if (layout_.more_values > 0) {
      note += "; further columns of values: " + std::to_string(layout_.more_values);
      list_column(layout_.columns[2]);
      std::for_each(more, layout_.columns.end(), [&](std::size_t i) { list_column(i); });
    }
    cloud_.grouping.date_field = layout_.date_field;
    if (layout_.title_lines > 0) {
      note += "; lines of titles or units: " + std::to_string(layout_.title_lines);
    }
    cloud_.notes.push_back(note);
    cloud_.units = units_of_length(layout_.z_metres);
    cloud_.names_degrees = names_degrees(layout_.names, layout_.columns) ||
                           (layout_.is_angle[0] && layout_.is_angle[1]);
    for (std::size_t i = 0;
         job_.options.z_field.empty() && job_.options.columns.empty() && i < layout_.names.size();
         ++i) {
      const bool is_spare = layout_.is_numeric[i] && std::ranges::count(layout_.columns, i) == 0;
      if (is_spare && !layout_.names[i].empty()) cloud_.spare_fields.push_back(layout_.names[i]);
    }
    try {
      if (!job_.options.where.empty()) const RowFilter trial(job_.options.where, layout_);
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument(job_.path + ": " + error.what());
    }
    if (!layout_.warning.empty()) warn(job_.path + ": " + layout_.warning);

    if (const InputSplit& split = job_.split; split != InputSplit{}) {
      // Every split finds the layout in the same first lines, but only the first counts them.
      blocks_.seek({std::max(split.first, bytes_), std::max(split.end, bytes_)});
      if (split.first > 0) cloud_.lines = 0;
      job_.reserve(static_cast<double>(job_.most_points), cloud_);
      return true;
    }
    ParsedLines parsed;
    parse_lines(block, layout_, job_.options, parsed);
    const double blocks = static_cast<double>(blocks_.file_bytes()) / BlockReader::kBlockBytes;
    job_.reserve(1.25 * blocks * static_cast<double>(parsed.points.size()), cloud_);
    hand_in(parsed, block);
    return !blocks_.ended();
  }

  void hand_in(const ParsedLines& parsed, std::string_view text) {
    if (parsed.bad_lines > 0 && !job_.options.skip_failures) {
      fail(parsed.first_bad_line, parsed.error + "; correct the line, or give -skipfailures");
    }
    if (parsed.bad_lines > 0 && cloud_.bad_records == 0) {
      cloud_.first_bad_line = cloud_.lines + parsed.first_bad_line + 1;
      cloud_.first_failure = parsed.error;
    }
    cloud_.bad_records += parsed.bad_lines;
    cloud_.commented_points += parsed.commented_points;
    cloud_.short_lines += parsed.short_lines;
    if (job_.options.where.empty()) cloud_.promised += parsed.promised;
    cloud_.lines += parsed.lines;
    cloud_.points.insert(cloud_.points.end(), parsed.points.begin(), parsed.points.end());
    cloud_.noise.insert(cloud_.noise.end(), parsed.noise.begin(), parsed.noise.end());
    cloud_.groups.insert(cloud_.groups.end(), parsed.groups.begin(), parsed.groups.end());
    cloud_.grouping.add(parsed.grouping);
    cloud_.without_value += parsed.without_value;
    job_.hand_over_if_full(cloud_);
    bytes_ += text.size();
    text = text.substr(0, text.find_last_not_of(",;| \t\r\n") + 1);
    if (!text.empty()) last_line_ = text.substr(text.find_last_of("\r\n") + 1);
    const auto total = static_cast<double>(blocks_.file_bytes());
    report(job_.progress, total > 0 ? std::min(static_cast<double>(bytes_) / total, 1.0) : 0);
  }

  const ReadJob& job_;
  TextLayout layout_;
  BlockReader blocks_;
  std::uint64_t bytes_ = 0;  ///< Above the first line that has not been handed in.
  std::string last_line_;
  SourcePoints cloud_;
};

class TextReader final : public SingleLayerReader {
 public:
  [[nodiscard]] Supports supports() const override { return {.queries = true, .fields = true}; }

  SourcePlan plan(const ReadJob& job) override {
    constexpr std::uint64_t kBytesPerLine = 28;
    return {"", split_text(job.path, job.most_points * kBytesPerLine),
            TextParser(job).declared_units()};
  }

 private:
  SourcePoints read_points(const ReadJob& job) override { return read_text(job); }
};

}  // namespace

std::unique_ptr<Reader> open_text() { return std::make_unique<TextReader>(); }

SourcePoints read_text(const ReadJob& job) {
  // OGR names a text file's one layer after the file, and scripts pass that name.
  const std::string layer = CPLGetBasename(job.path.c_str());
  for (const std::string& wanted : job.options.layers) {
    if (lower_case(wanted) == lower_case(layer)) continue;
    throw std::runtime_error(job.path + " has no layer " + in_quotes(wanted) +
                             "; leave out -l for a text file");
  }
  return TextParser(job).read();
}

}  // namespace nlpum::plugin
