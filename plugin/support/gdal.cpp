// SPDX-License-Identifier: MIT
#include "support/gdal.hpp"

#include <cpl_conv.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <array>
#include <mutex>
#include <stdexcept>

#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

/// Empty if it fails.
std::string exported(OGRSpatialReferenceH crs, const char* format) {
  const std::array<const char*, 2> options{format, nullptr};
  char* text = nullptr;
  const OGRErr status = OSRExportToWktEx(crs, &text, options.data());
  const std::unique_ptr<char, decltype(&VSIFree)> owner(text, VSIFree);
  return status == OGRERR_NONE ? text : "";
}

/// Where a compound CRS has a code, WKT 2 leaves out those of its parts, which are all that GeoTIFF
/// can store. WKT 1 keeps them. Empty for any other CRS.
std::string with_codes_of_parts(OGRSpatialReferenceH crs) {
  if (OSRIsCompound(crs) == 0 || OSRGetAuthorityCode(crs, nullptr) == nullptr) return {};
  const ErrorTrap the_code_may_be_unknown;
  const std::unique_ptr<void, decltype(&OSRRelease)> listed(OSRNewSpatialReference(nullptr),
                                                            OSRRelease);
  const std::array<const char*, 2> options{"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES", nullptr};
  const bool is_listed =
      OSRImportFromEPSG(listed.get(), std::atoi(OSRGetAuthorityCode(crs, nullptr))) ==
          OGRERR_NONE &&
      OSRIsSameEx(listed.get(), crs, options.data()) != 0;
  return is_listed ? crs_to_wkt1(listed.get()) : "";
}

}  // namespace

void report(const Progress& progress, double done) {
  if (progress && !progress(done)) throw std::runtime_error("cancelled");
}

Progress part_of(const Progress& whole, std::size_t step, std::size_t count) {
  return [=](double done) {
    return !whole || whole((static_cast<double>(step) + done) / static_cast<double>(count));
  };
}

void warn(const std::string& message) {
  CPLError(CE_Warning, CPLE_AppDefined, "%s", message.c_str());
}

void register_all_drivers() {
  static std::once_flag once;
  std::call_once(once, GDALAllRegister);
}

std::string crs_to_wkt(const std::string& description) {
  const std::unique_ptr<void, decltype(&OSRRelease)> crs(OSRNewSpatialReference(nullptr),
                                                         OSRRelease);
  const ErrorTrap trap;
  if (OSRSetFromUserInput(crs.get(), description.c_str()) != OGRERR_NONE) {
    trap.check(in_quotes(description) + " is not a known CRS, such as EPSG:32616", false);
  }
  return crs_to_wkt(crs.get());
}

std::string crs_to_wkt(OGRSpatialReferenceH crs) {
  if (crs == nullptr) return {};
  std::string wkt = with_codes_of_parts(crs);
  if (wkt.empty()) wkt = exported(crs, "FORMAT=WKT2");
  if (wkt.empty()) throw std::runtime_error("the CRS cannot be written as WKT");
  return wkt;
}

std::string crs_to_wkt1(OGRSpatialReferenceH crs) {
  const ErrorTrap an_empty_result_shows_it;
  return exported(crs, "FORMAT=WKT1");
}

WarningCatcher::WarningCatcher(std::vector<std::string>& warnings) {
  CPLPushErrorHandlerEx(
      [](CPLErr level, CPLErrorNum number, const char* message) noexcept {
        if (level != CE_Warning) return CPLDefaultErrorHandler(level, number, message);
        static_cast<std::vector<std::string>*>(CPLGetErrorHandlerUserData())->emplace_back(message);
      },
      &warnings);
}

WarningCatcher::~WarningCatcher() { CPLPopErrorHandler(); }

ErrorTrap::ErrorTrap() {
  CPLPushErrorHandlerEx(record, this);
  CPLSetCurrentErrorHandlerCatchDebug(FALSE);
}

ErrorTrap::~ErrorTrap() {
  CPLPopErrorHandler();
  for (const std::string& warning : warnings_) warn(warning);
}

void ErrorTrap::check(const std::string& context, bool succeeded) const {
  if (succeeded && !failed_) return;
  throw std::runtime_error(reason_.empty() ? context : context + ": " + reason_);
}

void CPL_STDCALL ErrorTrap::record(CPLErr level, CPLErrorNum /*number*/,
                                   const char* message) noexcept {
  constexpr std::size_t kMostWarnings = 100;  // A driver may warn for each of a million features.
  auto& trap = *static_cast<ErrorTrap*>(CPLGetErrorHandlerUserData());
  try {
    if (level >= CE_Failure && !trap.failed_) {
      trap.failed_ = true;
      trap.reason_ = message;
      std::ranges::replace(trap.reason_, '\n', ' ');  // One error, one line.
    } else if (level == CE_Warning && trap.warnings_.size() < kMostWarnings) {
      trap.warnings_.emplace_back(message);
    }
  } catch (const std::bad_alloc&) {
    trap.failed_ = true;
  }
}

}  // namespace nlpum::plugin
