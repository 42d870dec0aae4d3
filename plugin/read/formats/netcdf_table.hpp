// SPDX-License-Identifier: MIT
// Finds the points among the variables of a netCDF file.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "options/request.hpp"

class GDALGroup;
class GDALMDArray;

namespace nlpum::plugin {

using Variable = std::shared_ptr<GDALMDArray>;

/// Variables that have one value for each record, or one that several records share. A record is a
/// point or, in a series, one station at one time.
struct VariableTable {
  std::vector<Variable> variables;
  std::vector<std::string> names;
  std::vector<std::size_t> columns;  ///< The places of x, y and z.
  /// In a ragged series, one of these ties the records to their stations.
  Variable records_per_station;
  Variable station_of_record;
  std::optional<std::size_t> step;  ///< The variable that tells a station's records apart.
};

/// Nothing if no x and y lie along one dimension, as in a grid. Throws std::invalid_argument if it
/// cannot tell which variables to read.
std::optional<VariableTable> find_table(const GDALGroup& root, const ReadOptions& options);

}  // namespace nlpum::plugin
