// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "options/request.hpp"
#include "read/text/fields.hpp"
#include "read/text/preamble.hpp"

namespace nlpum::plugin {

struct SampleLine {
  std::string_view text;
  std::size_t number = 0;  ///< From 0.
  bool is_comment = false;
  Fields fields{};
  std::size_t numbers = 0;  ///< How many of the fields start as numbers.
};

/// The first lines of a text file, cut at the separator that suits them best. The commonest shape
/// of a line is taken for that of a point. It refers to the text, which must outlive it.
class Sample {
 public:
  Sample(std::string_view text, const ReadOptions& options, const Preamble& preamble);

  /// Without the empty ones. There are none if all are comments.
  [[nodiscard]] const std::vector<SampleLine>& lines() const { return lines_; }
  /// With the empty ones.
  [[nodiscard]] std::size_t line_count() const { return line_count_; }
  [[nodiscard]] char separator() const { return separator_; }
  /// The columns of a point; 0 if no line could be one.
  [[nodiscard]] std::size_t width() const { return width_; }

  /// The most columns that any point has.
  [[nodiscard]] std::size_t widest() const { return widest_; }
  /// Whether angles are written with spaces inside, in a table that spaces divide too.
  [[nodiscard]] bool has_cut_angles() const { return has_cut_angles_; }

  /// A header need not use the separator of the points, as in "# x y z".
  [[nodiscard]] std::vector<std::string> names_of(const SampleLine& line) const;

  [[nodiscard]] bool is_like_most(const SampleLine& line) const;

  /// A damaged first point must not be dropped as a title.
  [[nodiscard]] bool may_be_point(const SampleLine& line) const;

 private:
  void cut_at(char separator);
  [[nodiscard]] std::size_t table_width(const Fields& fields) const;

  std::vector<SampleLine> lines_;
  std::size_t line_count_ = 0;
  char separator_ = ' ';
  std::size_t width_ = 0;
  std::size_t widest_ = 0;
  std::size_t numbers_ = 0;
  bool may_join_angles_;
  bool has_cut_angles_ = false;
};

}  // namespace nlpum::plugin
