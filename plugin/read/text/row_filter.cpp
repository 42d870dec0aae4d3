// SPDX-License-Identifier: MIT
#include "read/text/row_filter.hpp"

#include <ogr_feature.h>

#include <algorithm>
#include <stdexcept>

#include "read/text/angles.hpp"
#include "read/text/axis_names.hpp"
#include "read/text/dialect.hpp"
#include "read/text/encoding.hpp"
#include "read/text/numbers.hpp"
#include "support/gdal.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {

struct RowFilter::Query {
  struct Column {
    std::size_t place;
    char mark;
    bool is_numeric;
  };

  /// Only the columns that the condition mentions become fields, which keeps each row cheap.
  Query(const std::string& condition, const TextLayout& layout, bool all_as_text)
      : definition(new OGRFeatureDefn) {
    definition->Reference();
    const std::string mentioned = folded(condition);
    const auto add = [&](const std::string& name, std::size_t place) {
      if (name.empty() || mentioned.find(folded(name)) == std::string::npos ||
          definition->GetFieldIndex(name.c_str()) >= 0)
        return;
      const auto role = std::ranges::find(layout.columns, place);
      const bool is_read = role != layout.columns.end();
      const bool is_numeric = is_read || (layout.is_numeric[place] && !all_as_text);
      const char mark = is_read ? layout.marks[role - layout.columns.begin()] : '\0';
      OGRFieldDefn field(name.c_str(), is_numeric ? OFTReal : OFTString);
      definition->AddFieldDefn(&field);
      columns.push_back({place,
                         mark != 0              ? mark
                         : layout.marks[0] != 0 ? layout.marks[0]
                                                : usual_mark(layout.separator),
                         is_numeric});
    };
    for (std::size_t i = 0; i < layout.names.size(); ++i) add(layout.names[i], i);
    for (std::size_t i = 0; i < layout.names.size(); ++i) add("field_" + std::to_string(i + 1), i);
    for (std::size_t axis = 0; axis < 3; ++axis)
      add(std::string(1, "xyz"[axis]), layout.columns[axis]);
    feature = std::make_unique<OGRFeature>(definition.get());
    const ErrorTrap trap;
    const OGRErr status = compiled.Compile(definition.get(), condition.c_str());
    try {
      trap.check("-where does not suit the columns", status == OGRERR_NONE);
    } catch (const std::runtime_error& error) {
      failure = error.what();
    }
  }

  struct Releaser {
    void operator()(OGRFeatureDefn* shared) const { shared->Release(); }
  };
  std::unique_ptr<OGRFeatureDefn, Releaser> definition;
  std::unique_ptr<OGRFeature> feature;
  OGRFeatureQuery compiled;
  std::vector<Column> columns;
  std::string failure;
};

RowFilter::RowFilter(const std::string& condition, const TextLayout& layout)
    : query_(std::make_unique<Query>(condition, layout, false)) {
  // A column that starts with numbers may hold codes further down.
  if (!query_->failure.empty()) query_ = std::make_unique<Query>(condition, layout, true);
  if (!query_->failure.empty()) throw std::invalid_argument(query_->failure);
}

RowFilter::~RowFilter() = default;

bool RowFilter::keeps(const Fields& row) {
  int index = 0;
  for (const auto& [place, mark, is_numeric] : query_->columns) {
    const std::string_view field = place < row.size() ? row[place] : "";
    if (!is_numeric) {
      query_->feature->SetField(index++, as_utf8(field).c_str());
      continue;
    }
    std::optional<double> number = read_number(field, mark);
    if (!number) number = read_number(field, mark == '.' ? ',' : '.');
    if (const std::optional<Angle> angle = number ? std::nullopt : read_angle(field);
        angle && angle->is_marked)
      number = angle->degrees;
    if (is_missing(field)) {
      query_->feature->SetFieldNull(index++);
    } else if (number) {
      query_->feature->SetField(index++, *number);
    } else {
      throw std::invalid_argument("-where needs a number, but column " + std::to_string(place + 1) +
                                  " is " + in_quotes(as_utf8(field)));
    }
  }
  return query_->compiled.Evaluate(query_->feature.get()) != 0;
}

}  // namespace nlpum::plugin
