// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "read/common/reader.hpp"
#include "read/text/row_filter.hpp"

namespace nlpum::plugin {

/// Makes points of a format's records by the rules for the rows of a table, so that -columns,
/// -zfield, -noise_field, -where and missing values mean the same everywhere.
class RecordTable {
 public:
  /// `usual` has the places of x, y and z, for when no flag chooses them. Those in `texts` hold no
  /// numbers. Throws if a flag does not suit the names.
  RecordTable(const ReadJob& job, std::vector<std::string> names, std::vector<std::size_t> usual,
              const std::vector<std::size_t>& texts = {});

  /// The places of x, y, z and perhaps the noise.
  [[nodiscard]] const std::vector<std::size_t>& columns() const { return layout_.columns; }
  [[nodiscard]] const std::string& name(std::size_t axis) const {
    return layout_.names[columns()[axis]];
  }

  /// Whether -where keeps the record. It and both add() throw std::invalid_argument for a bad one.
  [[nodiscard]] bool keeps(const Fields& record) const {
    return !filter_ || filter_->keeps(record);
  }

  /// Adds the point, or counts it if a value is missing. `numbers` has one for each of columns().
  void add(const std::vector<double>& numbers, SourcePoints& cloud,
           std::optional<GroupId> group = {}) const;

  /// Does so if -where keeps it. The record has a field for each name.
  void add(const Fields& record, SourcePoints& cloud);

 private:
  const ReadJob& job_;
  TextLayout layout_;
  std::unique_ptr<RowFilter> filter_;
  std::vector<double> numbers_;
};

}  // namespace nlpum::plugin
