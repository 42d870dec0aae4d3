// SPDX-License-Identifier: MIT
// netCDF whose x and y are variables along one dimension. Grids go to the raster reader.

#include <gdal_priv.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>

#include "read/common/cf_packing.hpp"
#include "read/formats/formats.hpp"
#include "read/formats/netcdf_table.hpp"
#include "read/formats/record_table.hpp"
#include "read/text/axis_names.hpp"
#include "read/text/columns.hpp"
#include "read/text/numbers.hpp"
#include "support/dates.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr double kMostValues = 1e10;
/// Of one step along the first dimension, and of the stations of a series. Each is held whole.
constexpr double kMostHeld = 1e8;
constexpr std::size_t kValuesPerRead = 1 << 16;

/// The values of one variable for a run of records, which is a range of the first dimension of
/// `records`. A variable that lacks that dimension is read whole.
class VariableSlab {
 public:
  VariableSlab(Variable variable, const GDALMDArray& records)
      : variable_(std::move(variable)),
        packing_(*variable_),
        strides_(records.GetDimensionCount()) {
    const auto& dimensions = variable_->GetDimensions();
    for (const auto& dimension : dimensions) {
      const auto& all = records.GetDimensions();
      axes_.push_back(std::ranges::find(all, dimension->GetName(), &GDALDimension::GetName) -
                      all.begin());
    }
  }

  void read(GUInt64 first, std::size_t count, const std::string& path) {
    if (size_ > 0 && std::ranges::count(axes_, 0U) == 0) return;
    std::vector<GUInt64> starts(axes_.size());
    std::vector<std::size_t> counts(axes_.size());
    size_ = 1;
    for (std::size_t i = axes_.size(); i-- > 0; size_ *= counts[i]) {
      starts[i] = axes_[i] == 0 ? first : 0;
      counts[i] = axes_[i] == 0 ? count : variable_->GetDimensions()[i]->GetSize();
      if (axes_[i] < strides_.size()) strides_[axes_[i]] = size_;
    }
    const ErrorTrap trap;
    const auto read_as = [&](const GDALExtendedDataType& type, void* to) {
      return variable_->Read(starts.data(), counts.data(), nullptr, nullptr, type, to);
    };
    bool is_read = false;
    numbers_.assign(size_, NAN);
    if (variable_->GetDataType().GetClass() == GEDTC_STRING) {
      std::vector<char*> texts(size_);
      is_read = read_as(variable_->GetDataType(), static_cast<void*>(texts.data()));
      texts_.clear();
      for (char* text : texts) {
        texts_.emplace_back(trimmed(text != nullptr ? text : ""));
        VSIFree(text);
      }
    } else {
      is_read = read_as(GDALExtendedDataType::Create(GDT_Float64), numbers_.data());
      for (double& number : numbers_) number = packing_.unpack(number);
    }
    trap.check("cannot read " + variable_->GetName() + " of " + path, is_read);
  }

  /// Of the record at `position` in the run. A ragged series gives its station apart.
  [[nodiscard]] std::size_t index(const std::vector<std::size_t>& position,
                                  std::size_t station) const {
    if (axes_[0] == strides_.size()) return station;
    return std::inner_product(position.begin(), position.end(), strides_.begin(), std::size_t{0});
  }

  [[nodiscard]] const std::vector<double>& numbers() const { return numbers_; }
  [[nodiscard]] std::string text(std::size_t i) const {
    return texts_.empty() ? to_text(numbers_[i]) : texts_[i];
  }

 private:
  Variable variable_;
  CfPacking packing_;
  std::vector<std::size_t> axes_;     ///< The place of each dimension among those of the records.
  std::vector<std::size_t> strides_;  ///< For each of those.
  std::size_t size_ = 0;
  std::vector<double> numbers_;
  std::vector<std::string> texts_;
};

std::vector<std::size_t> text_variables(const VariableTable& table) {
  std::vector<std::size_t> texts;
  for (std::size_t i = 0; i < table.variables.size(); ++i) {
    if (table.variables[i]->GetDataType().GetClass() == GEDTC_STRING) texts.push_back(i);
  }
  return texts;
}

std::optional<TimeUnit> time_unit_of(const GDALMDArray& variable) {
  return read_time_unit(variable.GetUnit(), text_attribute(variable, "calendar"));
}

/// The variables that make groups of the records.
struct GroupVariables {
  std::optional<std::size_t> by;
  std::vector<std::size_t> more_values;
};

/// A station has values at several times, which nothing tells apart yet.
class SeveralSteps : public std::runtime_error {
 public:
  using runtime_error::runtime_error;
};

class NetcdfRecords {
 public:
  NetcdfRecords(const ReadJob& job, const VariableTable& table, const GroupVariables& groups,
                SourcePoints& cloud)
      : job_(job),
        table_(table),
        groups_(groups),
        time_unit_(groups.by ? time_unit_of(*table.variables[*groups.by]) : std::nullopt),
        records_(job, table.names, table.columns, text_variables(table)),
        values_(*table.variables[table.columns[2]]),
        stations_(table.variables[table.columns[0]]->GetTotalElementsCount()),
        cloud_(cloud),
        position_(values_.GetDimensionCount()),
        texts_(table.names.size()) {
    const std::string condition = folded(job.options.where);
    for (std::size_t i = 0; i < table.variables.size(); ++i) {
      slabs_.emplace_back(table.variables[i], values_);
      const bool is_mentioned = condition.find(folded(table.names[i])) != std::string::npos;
      const bool is_tie = table.variables[i] == table.station_of_record ||
                          table.variables[i] == table.records_per_station;
      if (is_tie) tie_ = i;
      if (is_mentioned || is_tie || i == table.step || i == groups.by ||
          std::ranges::count(groups.more_values, i) > 0 ||
          std::ranges::count(records_.columns(), i) > 0)
        used_.push_back(i);
    }
  }

  void read() {
    const auto& dimensions = values_.GetDimensions();
    const auto outer = static_cast<std::size_t>(dimensions[0]->GetSize());
    double inner = 1;
    for (std::size_t i = 1; i < dimensions.size(); ++i)
      inner *= static_cast<double>(dimensions[i]->GetSize());
    if (outer == 0 || inner == 0 || stations_ == 0) return;
    const bool is_series =
        tie_ || inner * static_cast<double>(outer) > static_cast<double>(stations_);
    if (inner * static_cast<double>(outer) > kMostValues || inner > kMostHeld ||
        (is_series && static_cast<double>(stations_) > kMostHeld))
      throw std::runtime_error(
          job_.path + " has over 10^10 values, or over 10^8 stations or steps; cut a part out");
    is_series_ = is_series;
    const std::size_t per_read =
        std::max<std::size_t>(kValuesPerRead / static_cast<std::size_t>(inner), 1);
    for (std::size_t first = 0; first < outer; first += per_read) {
      const std::size_t count = std::min(per_read, outer - first);
      for (const std::size_t i : used_) slabs_[i].read(first, count, job_.path);
      for (position_[0] = 0; position_[0] < count; ++record_) {
        try {
          add_record(first);
        } catch (const std::invalid_argument& error) {
          fail_record(job_, "index " + std::to_string(record_), error.what(), cloud_);
        }
        std::size_t axis = position_.size() - 1;
        while (++position_[axis] == dimensions[axis]->GetSize() && axis > 0) position_[axis--] = 0;
      }
      report(job_.progress, static_cast<double>(first) / static_cast<double>(outer));
    }
  }

 private:
  std::size_t station_of_record(std::size_t first) {
    if (!tie_) {
      const bool is_outer = values_.GetDimensions()[0]->GetName() ==
                            table_.variables[table_.columns[0]]->GetDimensions()[0]->GetName();
      return slabs_[table_.columns[0]].index(position_, 0) + (is_outer ? first : 0);
    }
    const std::vector<double>& tie = slabs_[*tie_].numbers();
    if (table_.records_per_station) {
      for (; counted_records_ <= static_cast<double>(record_) && counted_stations_ < stations_;
           ++counted_stations_)
        counted_records_ += tie[counted_stations_] > 0 ? tie[counted_stations_] : 0;
      if (counted_records_ > static_cast<double>(record_)) return counted_stations_ - 1;
    } else if (const double station = tie[position_[0]];
               station >= 0 && station < static_cast<double>(stations_)) {
      return static_cast<std::size_t>(station);
    }
    throw std::invalid_argument("the value belongs to no station");
  }

  void add_record(std::size_t first) {
    const std::size_t station = station_of_record(first);
    const auto index = [&](std::size_t i) { return slabs_[i].index(position_, station); };
    if (!job_.options.where.empty()) {
      for (const std::size_t i : used_) texts_[i] = slabs_[i].text(index(i));
      if (!records_.keeps(Fields(texts_.begin(), texts_.end()))) return;
    }
    numbers_.clear();
    for (const std::size_t i : records_.columns())
      numbers_.push_back(slabs_[i].numbers()[index(i)]);
    const std::optional<GroupId> first_group =
        groups_.by ? group_at(slabs_[*groups_.by], index(*groups_.by)) : 0;
    for (std::size_t i = 0; i <= groups_.more_values.size(); ++i) {
      if (i > 0)
        numbers_[2] =
            slabs_[groups_.more_values[i - 1]].numbers()[index(groups_.more_values[i - 1])];
      if (!first_group) numbers_[2] = NAN;
      const GroupId group = first_group.value_or(0) + i;
      // Values of different times would be averaged unseen.
      if (is_series_ && !std::isnan(numbers_[2])) {
        std::vector<bool>& is_taken = is_taken_[group];
        is_taken.resize(stations_);
        if (is_taken[station])
          refuse_series(table_.step ? slabs_[*table_.step].text(index(*table_.step)) : "");
        is_taken[station] = true;
      }
      records_.add(numbers_, cloud_,
                   cloud_.grouping.exists() ? std::optional(group) : std::nullopt);
    }
  }

  /// Nothing if the variable has no value there.
  std::optional<GroupId> group_at(const VariableSlab& slab, std::size_t index) {
    const double number = slab.numbers()[index];
    if (const auto known = known_groups_.find(number);
        !std::isnan(number) && known != known_groups_.end())
      return known->second;
    std::string label = slab.text(index);
    if (is_missing(label)) return std::nullopt;
    if (time_unit_ && !std::isnan(number)) {
      constexpr double kFirstDate = -6.2e10;  // Years have four digits.
      constexpr double kLastDate = 2.5e11;
      const double seconds = time_unit_->origin + number * time_unit_->seconds;
      if (seconds < kFirstDate || seconds > kLastDate)
        throw std::invalid_argument("the time " + label + " is no date");
      label = date_text(seconds, true);
    }
    const GroupId group = cloud_.grouping.add_label(label);
    if (!std::isnan(number)) known_groups_[number] = group;
    return group;
  }

  [[noreturn]] void refuse_series(const std::string& step) const {
    std::string cure = "cut one step out, as with ncks -d DIMENSION,0";
    if (table_.step) {
      const std::string& unit = table_.variables[*table_.step]->GetUnit();
      cure = "choose one step, as with -where \"" + table_.names[*table_.step] + " = " + step +
             '"' + (unit.empty() ? "" : ", in " + unit);
      if (!groups_.by) cure += ", or give -by " + table_.names[*table_.step];
    }
    throw SeveralSteps(job_.path + ": " + values_.GetName() +
                       " has several values for one station; " + cure);
  }

  const ReadJob& job_;
  const VariableTable& table_;
  const GroupVariables& groups_;
  std::optional<TimeUnit> time_unit_;  ///< Of the variable that labels the records.
  RecordTable records_;
  const GDALMDArray& values_;
  std::size_t stations_;
  SourcePoints& cloud_;
  std::vector<VariableSlab> slabs_;  ///< One for each variable.
  std::vector<std::size_t> used_;    ///< Those of them that are read.
  std::optional<std::size_t> tie_;
  std::vector<std::size_t> position_;
  std::size_t record_ = 0;
  std::size_t counted_stations_ = 0;
  double counted_records_ = 0;  ///< Of those stations.
  bool is_series_ = false;
  std::map<GroupId, std::vector<bool>> is_taken_;  ///< Of each station, in each group of a series.
  std::map<double, GroupId> known_groups_;
  std::vector<std::string> texts_;
  std::vector<double> numbers_;
};

class NetcdfReader final : public SingleLayerReader {
 public:
  NetcdfReader(Dataset dataset, VariableTable table)
      : dataset_(std::move(dataset)), table_(std::move(table)) {}

  [[nodiscard]] Supports supports() const override { return {.queries = true, .fields = true}; }

  SourcePlan plan(const ReadJob& job) override {
    const auto crs = variable(2).GetSpatialRef();
    return {source_crs(OGRSpatialReference::ToHandle(crs.get())),
            {InputSplit{}},
            value_fields(table_.names, job.options.z_field).size() > 1
                ? Units{}
                : units_named(variable(2).GetUnit())};
  }

 private:
  [[nodiscard]] const GDALMDArray& variable(std::size_t axis) const {
    return *table_.variables[table_.columns[axis]];
  }

  SourcePoints read_points(const ReadJob& job) override {
    SourcePoints cloud;
    const SourcePlan known = plan(job);
    cloud.crs_wkt = known.crs_wkt;
    cloud.units = known.units;
    cloud.name = variable(2).GetName();
    cloud.names_degrees =
        names_degrees(table_.names, table_.columns) || variable(0).GetUnit() == "degrees_east";
    cloud.notes.push_back("x is " + variable(0).GetName() + ", y is " + variable(1).GetName() +
                          ", z is " + cloud.name);
    GroupVariables groups = group_variables(job, cloud.grouping);
    ReadJob settled = job;
    settled.options.columns.clear();
    settled.options.z_field.clear();
    if (!groups.by && has_times()) {
      // A series may have only one step, or -where may leave only one.
      ReadJob trial = settled;
      bool is_whole = true;
      trial.keep = [&](std::size_t /*band*/, SourcePoints& full) {
        is_whole = false;
        static_cast<PointBatch&>(full) = {};
      };
      try {
        SourcePoints step = cloud;
        NetcdfRecords(trial, table_, groups, step).read();
        if (is_whole) return step;
      } catch (const SeveralSteps&) {
        groups.by = table_.step;
      }
    }
    if (groups.by) warn_of_calendar(*table_.variables[*groups.by], cloud);
    NetcdfRecords(settled, table_, groups, cloud).read();
    return cloud;
  }

  [[nodiscard]] bool has_times() const {
    return table_.step && counts_time(*table_.variables[*table_.step]);
  }

  static bool counts_time(const GDALMDArray& steps) {
    return steps.GetUnit().find(" since ") != std::string::npos;
  }

  static void warn_of_calendar(const GDALMDArray& steps, SourcePoints& cloud) {
    if (!counts_time(steps) || time_unit_of(steps)) return;
    cloud.warnings.push_back(
        "its times cannot be turned into Gregorian dates, so the bands are named in " +
        steps.GetUnit() + ", and have no time axis");
  }

  GroupVariables group_variables(const ReadJob& job, Grouping& grouping) const {
    GroupVariables groups;
    try {
      groups.more_values = more_value_columns(table_.names, job.options);
      if (!job.options.by_field.empty())
        groups.by = given_column(table_.names, job.options.by_field, "-by");
    } catch (const std::invalid_argument& error) {
      throw std::runtime_error(job.path + ": " + error.what());
    }
    for (std::size_t i = 0; !groups.more_values.empty() && i <= groups.more_values.size(); ++i) {
      const GDALMDArray& values =
          i == 0 ? variable(2) : *table_.variables[groups.more_values[i - 1]];
      grouping.columns.push_back(values.GetName());
      grouping.units.push_back(units_named(values.GetUnit()).z_name);
    }
    return groups;
  }

  Dataset dataset_;
  VariableTable table_;
};

/// OGR reads a file that declares its features as the CF conventions say, and gives its layers
/// names and geometry. But it knows no series, and does not unpack coordinates.
bool suits_ogr(const ReadJob& job, const GDALGroup& root) {
  const ReadOptions& options = job.options;
  const std::array<const char*, 2> drivers{"netCDF", nullptr};
  const Dataset vector(
      GDALOpenEx(job.path.c_str(), GDAL_OF_VECTOR, drivers.data(), nullptr, nullptr));
  if (!vector || GDALDatasetGetLayerCount(vector.get()) == 0) return false;
  OGRLayerH layer = GDALDatasetGetLayer(vector.get(), 0);
  const OGRwkbGeometryType type = OGR_L_GetGeomType(layer);
  const auto is_field = [&](const std::string& name) {
    return OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer), name.c_str()) >= 0;
  };
  bool is_packed = false;
  for (const std::string& name : root.GetMDArrayNames()) {
    const Variable variable = is_field(name) ? nullptr : root.OpenMDArray(name);
    if (!variable) continue;
    if (variable->GetAttribute("geometry_type")) return true;
    const CfPacking packing(*variable);
    is_packed = is_packed || packing.rescales() || (packing.masks() && options.sql.empty());
  }
  if (is_packed) return false;
  if (!options.sql.empty()) return true;
  if (!options.by_field.empty()) return false;
  const auto kind = root.GetAttribute("featureType");
  if (kind && kind->ReadAsString() != nullptr && STARTS_WITH_CI(kind->ReadAsString(), "timeSeries"))
    return false;
  return type != wkbNone &&
         (options.z_field.empty() ? OGR_GT_HasZ(type) != 0 : is_field(options.z_field));
}

}  // namespace

std::unique_ptr<Reader> open_netcdf_points(const ReadJob& job) {
  const std::string start = first_bytes(job.path, 4);
  if (start != "CDF\1" && start != "CDF\2" && start != "CDF\5" && start != "\x89HDF")
    return nullptr;
  const CPLErrorHandlerPusher other_readers_report(CPLQuietErrorHandler);
  Dataset dataset = open_netcdf_variables(job.path);
  const auto root = dataset ? GDALDataset::FromHandle(dataset.get())->GetRootGroup() : nullptr;
  if (!root || suits_ogr(job, *root)) return nullptr;
  try {
    std::optional<VariableTable> table = find_table(*root, job.options);
    return table ? std::make_unique<NetcdfReader>(std::move(dataset), std::move(*table)) : nullptr;
  } catch (const std::invalid_argument& error) {
    throw std::runtime_error(job.path + ": " + error.what());
  }
}

}  // namespace nlpum::plugin
