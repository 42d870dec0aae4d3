// SPDX-License-Identifier: MIT
#include "read/common/cf_packing.hpp"

#include <gdal_priv.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

/// Some programs write a number as text.
std::vector<double> numbers_of(const std::shared_ptr<GDALAttribute>& attribute) {
  if (!attribute) return {};
  if (attribute->GetDataType().GetClass() == GEDTC_NUMERIC) return attribute->ReadAsDoubleArray();
  const char* text = attribute->ReadAsString();
  const std::optional<double> number = to_number(trimmed(text != nullptr ? text : ""));
  return number ? std::vector{*number} : std::vector<double>{};
}

}  // namespace

CfPacking::CfPacking(const GDALMDArray& variable)
    : scale_(variable.GetScale()),
      offset_(variable.GetOffset()),
      valid_{-std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()} {
  const GDALDataType type = variable.GetDataType().GetNumericDataType();
  const bool is_whole = GDALDataTypeIsInteger(type) != 0;
  const bool is_packed = is_whole && rescales();
  if (is_whole && lower_case(text_attribute(variable, "_Unsigned")) == "true")
    wrap_ = std::ldexp(1.0, GDALGetDataTypeSizeBytes(type) * 8);
  const auto read = [&](const char* name) {
    std::vector<double> numbers = numbers_of(variable.GetAttribute(name));
    for (double& number : numbers) {
      if (number < 0) number += wrap_;
      if (type == GDT_Float32 && std::abs(number) < std::numeric_limits<float>::max())
        number = static_cast<float>(number);
    }
    masks_ = masks_ || !numbers.empty();
    return numbers;
  };

  constexpr double kDefaultFill = 9.969209968386869e36;
  bool has_fill = false;
  const double fill = variable.GetNoDataValueAsDouble(&has_fill);
  missing_.emplace_back(has_fill ? fill : type == GDT_Int16 && is_packed ? -32767 : kDefaultFill);
  for (const double number : read("missing_value")) missing_.emplace_back(number);

  if (const auto range = read("valid_range"); range.size() == 2 && range[0] <= range[1])
    valid_ = {range[0], range[1]};
  for (const double low : read("valid_min")) valid_.low = low;
  for (const double high : read("valid_max")) valid_.high = high;
  // A range that has the type of the unpacked values is in their unit.
  for (const char* name : {"valid_range", "valid_min", "valid_max"}) {
    const auto limit = variable.GetAttribute(name);
    if (is_packed && limit &&
        GDALDataTypeIsFloating(limit->GetDataType().GetNumericDataType()) != 0)
      is_range_unpacked_ = true;
  }
}

double CfPacking::unpack(double stored) const {
  if (stored < 0) stored += wrap_;
  const double value = stored * scale_ + offset_;
  const double slack = is_range_unpacked_ ? std::abs(scale_) / 2 : 0;
  const bool is_missing =
      valid_.nearest(is_range_unpacked_ ? value : stored) > slack ||
      std::ranges::any_of(missing_, [&](const NodataValue& one) { return one.matches(stored); });
  return is_missing ? NAN : value;
}

Dataset open_netcdf_variables(const std::string& path) {
  register_all_drivers();
  const CPLErrorHandlerPusher other_readers_report(CPLQuietErrorHandler);
  const std::array<const char*, 2> drivers{"netCDF", nullptr};
  return Dataset(
      GDALOpenEx(path.c_str(), GDAL_OF_MULTIDIM_RASTER, drivers.data(), nullptr, nullptr));
}

std::shared_ptr<GDALMDArray> find_variable(const Dataset& variables, const std::string& name) {
  const auto root = variables ? GDALDataset::FromHandle(variables.get())->GetRootGroup() : nullptr;
  const CPLErrorHandlerPusher may_be_absent(CPLQuietErrorHandler);
  return root && !name.empty() ? root->ResolveMDArray(name, "/") : nullptr;
}

std::string text_attribute(const GDALMDArray& variable, const std::string& name) {
  const auto attribute = variable.GetAttribute(name);
  const char* text = attribute ? attribute->ReadAsString() : nullptr;
  return text != nullptr ? text : "";
}

}  // namespace nlpum::plugin
