// SPDX-License-Identifier: MIT
#include "read/formats/netcdf_table.hpp"

#include <gdal_priv.h>

#include <algorithm>
#include <array>
#include <set>

#include "read/common/cf_packing.hpp"
#include "read/text/columns.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

using Variables = std::vector<Variable>;

std::vector<std::string> variable_names(const Variables& variables) {
  std::vector<std::string> names;
  for (const Variable& variable : variables) names.push_back(variable->GetName());
  return names;
}

std::set<std::string> dimensions_of(const Variable& variable) {
  std::set<std::string> names;
  for (const auto& dimension : variable->GetDimensions()) names.insert(dimension->GetName());
  return names;
}

template <class Predicate>
Variables variables_where(Variables variables, const Predicate& is_kept) {
  std::erase_if(variables, [&](const Variable& variable) { return !is_kept(variable); });
  return variables;
}

Variables variables_at(const Variables& variables, const std::vector<std::size_t>& places) {
  Variables found;
  for (const std::size_t place : places) found.push_back(variables[place]);
  return found;
}

bool holds_numbers(const Variable& variable) {
  return variable->GetDataType().GetClass() == GEDTC_NUMERIC;
}

bool is_time(const Variable& variable) {
  return variable->GetUnit().find(" since ") != std::string::npos ||
         lower_case(variable->GetName()) == "time" ||
         text_attribute(*variable, "standard_name") == "time";
}

/// Whether it is no time, index, identifier or flag.
bool is_measured(const Variable& variable, const Variables& all) {
  constexpr std::array kRoles{"cf_role", "sample_dimension", "instance_dimension", "flag_meanings"};
  const auto refers_to_it = [&](const Variable& other) {
    return text_attribute(*other, "bounds") == variable->GetName() ||
           std::ranges::count(split(text_attribute(*other, "ancillary_variables"), ' '),
                              variable->GetName()) > 0;
  };
  return holds_numbers(variable) && !is_time(variable) &&
         !dimensions_of(variable).contains(variable->GetName()) &&
         std::ranges::none_of(
             kRoles, [&](const char* role) { return variable->GetAttribute(role) != nullptr; }) &&
         std::ranges::none_of(all, refers_to_it);
}

/// The CF conventions name an axis by attributes. Other files have only the variable's name.
Variables coordinates_among(const Variables& variables, std::size_t axis,
                            const ReadOptions& options) {
  constexpr std::array<std::array<const char*, 3>, 2> kCfNames{
      {{"degrees_east", "longitude", "projection_x_coordinate"},
       {"degrees_north", "latitude", "projection_y_coordinate"}}};
  const std::vector<std::string> names = variable_names(variables);
  if (options.columns.size() == 3)
    return variables_at(variables, columns_named(names, options.columns[axis]));
  const Variables marked = variables_where(variables, [&](const Variable& variable) {
    return std::ranges::any_of(kCfNames[axis], [&](const char* word) {
      return word == variable->GetUnit() || word == text_attribute(*variable, "standard_name");
    });
  });
  return marked.size() == 1 ? marked : variables_at(variables, columns_of_axis(names, axis));
}

/// The variables that have to do with the points along one dimension.
struct Stations {
  std::string dimension;
  Variables x;
  Variables y;
  Variables related{};
  Variable tie{};         ///< In a ragged series.
  std::string records{};  ///< The dimension of that series.
};

Stations stations_along(const std::string& dimension, const Variables& all,
                        const ReadOptions& options) {
  const Variables own = variables_where(all, [&](const Variable& variable) {
    return holds_numbers(variable) && variable->GetDimensionCount() == 1 &&
           dimensions_of(variable).contains(dimension);
  });
  Stations stations{dimension, coordinates_among(own, 0, options),
                    coordinates_among(own, 1, options)};
  for (const Variable& variable : all) {
    if (variable->GetDimensionCount() != 1 || !holds_numbers(variable)) continue;
    const std::string along = *dimensions_of(variable).begin();
    const std::string samples = text_attribute(*variable, "sample_dimension");
    const bool counts = along == dimension && !samples.empty();
    if (!counts && text_attribute(*variable, "instance_dimension") != dimension) continue;
    stations.tie = variable;
    stations.records = counts ? samples : along;
  }
  stations.related = variables_where(all, [&](const Variable& variable) {
    const std::set<std::string> along = dimensions_of(variable);
    return along.contains(dimension) || along == std::set{stations.records};
  });
  return stations;
}

/// A variable has no position to go by, so only its name or being the last one left counts.
Variable values_of(const Stations& stations, const Variables& all, const ReadOptions& options) {
  const std::vector<std::string> names = variable_names(stations.related);
  if (!options.columns.empty())
    return stations.related[given_column(names, options.columns.back(), "-columns")];
  if (!options.z_field.empty())
    return stations
        .related[given_column(names, value_fields(names, options.z_field)[0], "-zfield")];
  Variables found = variables_where(stations.related, [&](const Variable& variable) {
    return variable != stations.x[0] && variable != stations.y[0] && is_measured(variable, all);
  });
  // What does not change with time, such as a station's number or height, only describes it.
  const Variables series = variables_where(found, [&](const Variable& variable) {
    return dimensions_of(variable) != std::set{stations.dimension};
  });
  if (!series.empty()) found = series;
  if (found.size() > 1) {
    const Variables named = variables_at(found, columns_of_axis(variable_names(found), 2));
    found = !named.empty() ? named : variables_where(found, [](const Variable& variable) {
      return text_attribute(*variable, "axis") == "Z";
    });
  }
  if (found.size() == 1) return found[0];
  throw std::invalid_argument(
      "cannot tell which variable holds the values; give -zfield with one of: " + join(names));
}

VariableTable table_of(const Stations& stations, const Variables& all, const ReadOptions& options) {
  if (stations.x.size() > 1 || stations.y.size() > 1 || stations.x[0] == stations.y[0]) {
    throw std::invalid_argument(
        "cannot tell which variables are the coordinates; give -columns X,Y,Z from: " +
        join(variable_names(stations.related)));
  }
  const Variable values = values_of(stations, all, options);
  if (!holds_numbers(values))
    throw std::invalid_argument(in_quotes(values->GetName()) +
                                " holds no numbers; give another -zfield");
  std::set<std::string> dimensions = dimensions_of(values);
  VariableTable table;
  const bool is_ragged = dimensions.insert(stations.dimension).second;
  if (is_ragged)
    (dimensions_of(stations.tie).contains(stations.dimension) ? table.records_per_station
                                                              : table.station_of_record) =
        stations.tie;
  table.variables = variables_where(all, [&](const Variable& variable) {
    return std::ranges::includes(dimensions, dimensions_of(variable)) &&
           !(is_ragged && variable->GetDimensionCount() > 1);
  });
  table.names = variable_names(table.variables);
  for (const Variable& variable : {stations.x[0], stations.y[0], values})
    table.columns.push_back(std::ranges::find(table.variables, variable) - table.variables.begin());
  for (std::size_t i = 0; i < table.variables.size(); ++i) {
    const Variable& variable = table.variables[i];
    const bool is_axis = is_time(variable) || dimensions_of(variable).contains(variable->GetName());
    const bool varies = dimensions_of(variable) != std::set{stations.dimension} &&
                        variable->GetTotalElementsCount() > 1;
    if (is_axis && varies && holds_numbers(variable) && !table.step) table.step = i;
  }
  return table;
}

}  // namespace

std::optional<VariableTable> find_table(const GDALGroup& root, const ReadOptions& options) {
  Variables all;
  std::set<std::string> dimensions;
  for (const std::string& name : root.GetMDArrayNames()) {
    const Variable variable = root.OpenMDArray(name);
    if (!variable || variable->GetDimensionCount() == 0 ||
        variable->GetDataType().GetClass() == GEDTC_COMPOUND)
      continue;
    all.push_back(variable);
    dimensions.merge(dimensions_of(variable));
  }
  const std::string wanted = options.columns.empty()
                                 ? value_fields(variable_names(all), options.z_field)[0]
                                 : options.columns.back();
  const auto has_wanted = [&](const Variables& some) {
    return !columns_named(variable_names(some), wanted).empty();
  };
  std::optional<Stations> found;
  for (const std::string& dimension : dimensions) {
    Stations stations = stations_along(dimension, all, options);
    if (stations.x.empty() || stations.y.empty() || stations.related.size() < 3) continue;
    if (!found || has_wanted(stations.related)) found = std::move(stations);
  }
  // The variable may be a grid, in a file that has points too.
  if (!found || (has_wanted(all) && !has_wanted(found->related))) return std::nullopt;
  return table_of(*found, all, options);
}

}  // namespace nlpum::plugin
