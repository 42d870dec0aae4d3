// SPDX-License-Identifier: MIT
// netCDF whose x, y and values are variables along one dimension. Grids go to the raster reader.

#include <gdal_priv.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "read/common/nodata_value.hpp"
#include "read/formats/formats.hpp"
#include "read/text/columns.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

using Variable = std::shared_ptr<GDALMDArray>;

constexpr double kMostValues = 1e10;
constexpr std::size_t kValuesPerRead = 1 << 16;

/// The numeric variables along one dimension.
struct VariableTable {
  std::vector<Variable> variables;
  std::vector<std::string> names;
  std::array<std::vector<std::size_t>, 2> coordinates;  ///< The variables that may be x, and y.
};

/// The CF conventions name an axis by attributes. Other files have only the variable's name.
void find_coordinates(VariableTable& table) {
  constexpr std::array<std::array<const char*, 3>, 2> kCfNames{
      {{"degrees_east", "longitude", "projection_x_coordinate"},
       {"degrees_north", "latitude", "projection_y_coordinate"}}};
  for (std::size_t axis = 0; axis < 2; ++axis) {
    for (std::size_t i = 0; i < table.names.size(); ++i) {
      const auto standard = table.variables[i]->GetAttribute("standard_name");
      const char* name = standard ? standard->ReadAsString() : nullptr;
      const auto matches = [&](std::string_view word) {
        return word == table.variables[i]->GetUnit() || (name != nullptr && word == name);
      };
      if (std::ranges::any_of(kCfNames[axis], matches)) table.coordinates[axis].push_back(i);
    }
    if (table.coordinates[axis].size() != 1)
      table.coordinates[axis] = columns_of_axis(table.names, axis);
  }
}

/// Whether the table has the variables that the options name, and has x and y.
bool suits(const VariableTable& table, const ReadOptions& options) {
  const auto has = [&](const std::string& name) {
    return !columns_named(table.names, name).empty();
  };
  if (!options.columns.empty()) return std::ranges::all_of(options.columns, has);
  return table.names.size() > 2 && !table.coordinates[0].empty() && !table.coordinates[1].empty();
}

std::optional<VariableTable> find_table(const GDALGroup& root, const ReadOptions& options) {
  std::map<std::string, VariableTable> by_dimension;
  for (const std::string& name : root.GetMDArrayNames()) {
    const Variable variable = root.OpenMDArray(name);
    if (!variable || variable->GetDimensionCount() != 1 ||
        variable->GetDataType().GetClass() != GEDTC_NUMERIC)
      continue;
    VariableTable& table = by_dimension[variable->GetDimensions()[0]->GetFullName()];
    table.variables.push_back(variable);
    table.names.push_back(name);
  }
  std::optional<VariableTable> found;
  for (auto& [dimension, table] : by_dimension) {
    find_coordinates(table);
    if (suits(table, options) && (!found || !columns_named(table.names, options.z_field).empty()))
      found = table;
  }
  return found;
}

/// Fill values become NaN, and packed values are unpacked.
void read_values(const GDALMDArray& variable, GUInt64 first, std::vector<double>& values,
                 const std::string& path) {
  constexpr double kDefaultFill = 9.969209968386869e36;
  const std::size_t count = values.size();
  const ErrorTrap trap;
  trap.check("cannot read " + variable.GetName() + " of " + path,
             variable.Read(&first, &count, nullptr, nullptr,
                           GDALExtendedDataType::Create(GDT_Float64), values.data()));
  bool has_fill = false;
  const double fill = variable.GetNoDataValueAsDouble(&has_fill);
  const auto missing = variable.GetAttribute("missing_value");
  const NodataValue other_fill(missing ? missing->ReadAsDouble() : kDefaultFill);
  const double scale = variable.GetScale();
  const double offset = variable.GetOffset();
  for (double& value : values)
    value = (has_fill && value == fill) || other_fill.matches(value) ? NAN : value * scale + offset;
}

class NetcdfReader final : public SingleLayerReader {
 public:
  NetcdfReader(const ReadJob& job, Dataset dataset, VariableTable table)
      : dataset_(std::move(dataset)), table_(std::move(table)) {
    std::vector<std::string> names = table_.names;
    if (job.options.columns.empty() && table_.coordinates[0].size() == 1 &&
        table_.coordinates[1].size() == 1) {
      for (std::size_t axis = 0; axis < 2; ++axis) columns_.push_back(table_.coordinates[axis][0]);
      // A variable has no position to go by, so only its name or being the last one left counts.
      std::vector<std::size_t> others;
      for (std::size_t i = 0; i < names.size(); ++i) {
        if (i != columns_[0] && i != columns_[1]) others.push_back(i);
      }
      const std::string& wanted = job.options.z_field;
      const auto z = !wanted.empty()      ? columns_named(names, wanted)
                     : others.size() == 1 ? others
                                          : columns_of_axis(names, 2);
      if (z.size() != 1)
        throw std::runtime_error(
            job.path + ": cannot tell which variable holds the values; give -zfield with one of: " +
            join(names));
      columns_.push_back(z[0]);
      return;
    }
    try {
      columns_ = choose_columns(names, job.options);
    } catch (const std::invalid_argument& error) {
      throw std::runtime_error(job.path + ": " + error.what());
    }
  }

  SourcePlan plan(const ReadJob& /*job*/) override {
    const auto crs = variable(2).GetSpatialRef();
    return {source_crs(OGRSpatialReference::ToHandle(crs.get())),
            {InputSplit{}},
            units_named(variable(2).GetUnit())};
  }

 private:
  [[nodiscard]] const GDALMDArray& variable(std::size_t axis) const {
    return *table_.variables[columns_[axis]];
  }

  SourcePoints read_points(const ReadJob& job) override {
    const GUInt64 total = variable(0).GetTotalElementsCount();
    if (static_cast<double>(total) > kMostValues)
      throw std::runtime_error(job.path +
                               " has over 10^10 points, the limit for netCDF; cut a part out");
    SourcePoints cloud;
    const SourcePlan known = plan(job);
    cloud.crs_wkt = known.crs_wkt;
    cloud.units = known.units;
    cloud.name = variable(2).GetName();
    cloud.names_degrees =
        names_degrees(table_.names, columns_) || variable(0).GetUnit() == "degrees_east";
    cloud.notes.push_back("x is " + variable(0).GetName() + ", y is " + variable(1).GetName() +
                          ", z is " + cloud.name);
    std::array<std::vector<double>, 3> values;
    for (GUInt64 first = 0; first < total; first += kValuesPerRead) {
      for (std::size_t axis = 0; axis < 3; ++axis) {
        values[axis].resize(std::min<GUInt64>(kValuesPerRead, total - first));
        read_values(variable(axis), first, values[axis], job.path);
      }
      for (std::size_t i = 0; i < values[0].size(); ++i) {
        try {
          add_checked({values[0][i], values[1][i], values[2][i]}, cloud);
        } catch (const std::invalid_argument& error) {
          fail_record(job, "index " + std::to_string(first + i), error.what(), cloud);
        }
      }
      job.hand_over_if_full(cloud);
      report(job.progress, static_cast<double>(first) / static_cast<double>(total));
    }
    return cloud;
  }

  Dataset dataset_;
  VariableTable table_;
  std::vector<std::size_t> columns_;
};

}  // namespace

std::unique_ptr<Reader> open_netcdf_points(const ReadJob& job) {
  const std::string start = first_bytes(job.path, 4);
  if (start != "CDF\1" && start != "CDF\2" && start != "CDF\5" && start != "\x89HDF")
    return nullptr;
  register_all_drivers();
  const CPLErrorHandlerPusher other_readers_report(CPLQuietErrorHandler);
  const std::array<const char*, 2> drivers{"netCDF", nullptr};
  const auto open_as = [&](unsigned kind) {
    return Dataset(GDALOpenEx(job.path.c_str(), kind, drivers.data(), nullptr, nullptr));
  };
  // OGR itself reads a file that declares its features as the CF conventions say.
  if (const Dataset vector = open_as(GDAL_OF_VECTOR);
      vector && GDALDatasetGetLayerCount(vector.get()) > 0) {
    OGRLayerH layer = GDALDatasetGetLayer(vector.get(), 0);
    const bool has_values =
        OGR_GT_HasZ(OGR_L_GetGeomType(layer)) != 0 || !job.options.z_field.empty();
    if ((has_values && OGR_L_GetGeomType(layer) != wkbNone) ||
        !(job.options.sql + job.options.where).empty())
      return nullptr;
  }
  Dataset dataset = open_as(GDAL_OF_MULTIDIM_RASTER);
  const auto root = dataset ? GDALDataset::FromHandle(dataset.get())->GetRootGroup() : nullptr;
  std::optional<VariableTable> table = root ? find_table(*root, job.options) : std::nullopt;
  return table ? std::make_unique<NetcdfReader>(job, std::move(dataset), std::move(*table))
               : nullptr;
}

}  // namespace nlpum::plugin
