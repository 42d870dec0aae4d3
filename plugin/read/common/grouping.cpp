// SPDX-License-Identifier: MIT
#include "read/common/grouping.hpp"

#include <algorithm>
#include <functional>
#include <stdexcept>

namespace nlpum::plugin {

GroupId Grouping::id_of(std::string_view label) {
  return std::hash<std::string_view>()(label) * kMostColumns;
}

GroupId Grouping::add_label(std::string_view label) {
  constexpr std::size_t kMostLabels = 65535;  // As many bands as a GeoTIFF can have.
  const auto place = std::lower_bound(labels.begin(), labels.end(), label);
  if (place == labels.end() || *place != label) {
    if (labels.size() == kMostLabels) {
      throw std::runtime_error("there would be over " + std::to_string(kMostLabels) +
                               " bands; give -by a field with fewer values, or choose some with "
                               "-where");
    }
    labels.emplace(place, label);
  }
  return id_of(label);
}

void Grouping::add(const Grouping& next) {
  for (const std::string& label : next.labels) add_label(label);
  if (columns.empty()) {
    columns = next.columns;
    units = next.units;
  }
  if (date_field.empty()) date_field = next.date_field;
}

}  // namespace nlpum::plugin
