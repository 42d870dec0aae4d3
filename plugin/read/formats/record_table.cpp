// SPDX-License-Identifier: MIT
#include "read/formats/record_table.hpp"

#include <cmath>

#include "read/text/columns.hpp"
#include "read/text/numbers.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {

RecordTable::RecordTable(const ReadJob& job, std::vector<std::string> names,
                         std::vector<std::size_t> usual, const std::vector<std::size_t>& texts)
    : job_(job) {
  const ReadOptions& options = job.options;
  layout_.names = std::move(names);
  layout_.columns = std::move(usual);
  layout_.is_numeric.assign(layout_.names.size(), true);
  for (const std::size_t column : texts) layout_.is_numeric[column] = false;
  try {
    if (!options.sql.empty())
      throw std::invalid_argument("-sql cannot read these points; give -where");
    if (!options.columns.empty() || columns().size() < 3) {
      layout_.columns = choose_columns(layout_.names, options);
    } else if (!options.z_field.empty()) {
      layout_.columns[2] = given_column(layout_.names, options.z_field, "-zfield");
    }
    if (!options.noise_field.empty())
      layout_.columns.push_back(choose_noise_column(layout_.names, options, columns()));
    layout_.marks.assign(columns().size(), '.');
    if (!options.where.empty()) filter_ = std::make_unique<RowFilter>(options.where, layout_);
  } catch (const std::invalid_argument& error) {
    throw std::runtime_error(job.path + ": " + error.what());
  }
}

void RecordTable::add(const std::vector<double>& numbers, SourcePoints& cloud,
                      std::optional<GroupId> group) const {
  const std::size_t before = cloud.points.size();
  add_checked({numbers[0], numbers[1], numbers[2]}, cloud);
  if (numbers.size() > 3 && cloud.points.size() > before) {
    if (!(std::isfinite(numbers[3]) && numbers[3] >= 0) && numbers[2] != job_.options.nodata) {
      cloud.points.pop_back();
      throw std::invalid_argument("the noise is " + to_text(numbers[3]) +
                                  ", not a standard deviation of 0 or more");
    }
    cloud.noise.push_back(numbers[3]);
  }
  if (group) cloud.groups.resize(cloud.points.size(), *group);
  job_.hand_over_if_full(cloud);
}

void RecordTable::add(const Fields& record, SourcePoints& cloud) {
  if (!keeps(record)) return;
  numbers_.clear();
  for (const std::size_t column : columns()) numbers_.push_back(number_or_missing(record[column]));
  add(numbers_, cloud);
}

}  // namespace nlpum::plugin
