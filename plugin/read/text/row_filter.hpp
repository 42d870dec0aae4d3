// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <string>

#include "read/text/layout.hpp"

namespace nlpum::plugin {

/// The condition of -where, in OGR's SQL, on the rows of a text table. One thread may use it.
///
/// A column is called by its name, and also field_1, field_2 and so on. Those of the point are also
/// called x, y and z, if no others are.
class RowFilter {
 public:
  /// Throws std::invalid_argument if the condition does not suit the columns.
  RowFilter(const std::string& condition, const TextLayout& layout);
  RowFilter(const RowFilter&) = delete;
  RowFilter& operator=(const RowFilter&) = delete;
  ~RowFilter();

  /// Throws std::invalid_argument if it compares a number, and the row has text there.
  [[nodiscard]] bool keeps(const Fields& row);

 private:
  struct Query;
  std::unique_ptr<Query> query_;
};

}  // namespace nlpum::plugin
